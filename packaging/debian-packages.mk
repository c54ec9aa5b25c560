# What each target needs on Debian and Ubuntu. With 'a|b' either will do, and a is installed.

BUILD_PACKAGES := gcc libc6-dev pkg-config lv2-dev libfftw3-dev liblilv-dev libsndfile1-dev \
                  libogg-dev libavformat-dev libavcodec-dev libavutil-dev libswresample-dev \
                  libsoxr-dev libcairo2-dev libx11-dev libjansson-dev libspa-0.2-dev \
                  'libjack-jackd2-dev|libjack-dev'
DEMO_PACKAGES  := $(BUILD_PACKAGES) pocketsphinx-testdata sox fonts-dejavu-core
TEST_PACKAGES  := $(DEMO_PACKAGES) check 'jackd2|jackd1' lilv-utils sordi lv2file ffmpeg \
                  binutils dpkg-dev g++ xvfb libxtst-dev
BENCH_PACKAGES := $(BUILD_PACKAGES) check libspeexdsp-dev libliquid-dev
CLANG_PACKAGES := clang libclang-rt-dev llvm
LINT_PACKAGES  := $(BENCH_PACKAGES) $(CLANG_PACKAGES) zlib1g-dev libxtst-dev clang-format clang-tidy shellcheck
HOST_PACKAGES  := $(TEST_PACKAGES) ardour jalv jconvolver pipewire wireplumber dbus-daemon lintian
FUZZ_PACKAGES  := $(BUILD_PACKAGES) $(CLANG_PACKAGES) check zlib1g-dev sox ffmpeg

AARCH64_PACKAGES       := pkg-config gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
ARM64_LIBRARY_PACKAGES := libfftw3-dev check libsubunit-dev
