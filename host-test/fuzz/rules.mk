# `make fuzz` runs each fuzzer for FUZZ_SECONDS; `make fuzz FUZZERS=state` runs one. What they learn
# stays in build/fuzz/corpus, and an input that fails is left in build/fuzz/findings.

FUZZ_DIR     := host-test/fuzz
FUZZERS      ?= $(patsubst $(FUZZ_DIR)/fuzz_%.c,%,$(wildcard $(FUZZ_DIR)/fuzz_*.c))
FUZZ_SECONDS ?= 60
FUZZ_BUILD    = $(call sanitized,fuzz,$(MEMORY_SANITIZERS) -fsanitize=fuzzer-no-link) FUZZING=1

# An input that takes more than 10 s, or 1 GB at once, fails too. Leaks are sought only at the end.
FUZZ_OPTIONS = -max_total_time=$(FUZZ_SECONDS) -max_len=20000 -timeout=10 -malloc_limit_mb=1000 \
               -detect_leaks=0 -close_fd_mask=3 -verbosity=0 -print_funcs=0 -print_final_stats=1

.PHONY: fuzz
fuzz:
	@packaging/install-packages $(FUZZ_PACKAGES)
	@$(MAKE) $(SUBMAKE_FLAGS) $(FUZZ_BUILD) $(FUZZERS:%=run-fuzz/%)

$(BUILD)/obj/$(FUZZ_DIR)/%.o: OWN_CFLAGS = $(CLI_CFLAGS) -D_GNU_SOURCE
$(BUILD)/tidy/$(FUZZ_DIR)/%.ok: TIDY_FLAGS += -D_GNU_SOURCE

# The core parses nothing, and following its branches would only slow the search.
ifdef FUZZING
$(BUILD)/obj/dsp/%.o: CFLAGS += -fno-sanitize=fuzzer-no-link
endif

$(BUILD)/fuzz_%: $(BUILD)/obj/$(FUZZ_DIR)/fuzz_%.o $(call objects,$(FUZZ_DIR)/fuzz.c) \
                 $(CLI_LIBRARY) $(TEST_SUPPORT) $(HOST_LIBRARY) $(DSP_LIBRARY)
	$(LINK) -fsanitize=fuzzer $(filter %.o,$^) $(filter %.a,$^) $(CLI_LIBS) -lz -o $@

$(BUILD)/fuzz_window: $(call objects,$(PANEL_SOURCES))

# Every short string in the parsers and in the ports' descriptions.
$(BUILD)/words.dict: $(CLI_SOURCES) $(wildcard ttl/*.ttl ttl/*/*.ttl)
	grep -oh '"[-A-Za-z_ =]\{2,24\}"' $^ | sort -u > $@

$(BUILD)/recordings: $(CLI_TESTS_DIR)/fixtures/path-v1.wav
	mkdir -p $@
	cp $< $@
	for type in wav aiff au caf w64 flac ogg; do sox -V1 $< -b 16 $@/plain.$$type; done
	sox $< -c 2 -b 24 $@/two.wav
	sox $< -c 4 $@/four.wav
	for type in mp3 m4a aac opus webm; do \
	    ffmpeg -v error -nostdin -y -i $< -af apad=whole_dur=0.1 -ac 1 $@/plain.$$type; done
	ffmpeg -v error -nostdin -y -i $< -map 0 -map 0 -c:a pcm_s16le $@/tracks.mkv
	for type in wav ogg mp3; do cat $@/plain.$$type $@/plain.$$type > $@/joined.$$type; done

SEEDS_path_file = $(BUILD)/recordings
SEEDS_recording = $(BUILD)/recordings

run-fuzz/%: $(BUILD)/fuzz_% $(BUNDLE_FILES) $(BUILD)/words.dict $(BUILD)/recordings
	mkdir -p $(BUILD)/corpus/$* $(BUILD)/findings
	echo "Fuzzing $* for $(FUZZ_SECONDS) s"
	QUELL_BUNDLE=$(BUNDLE) $< $(FUZZ_OPTIONS) -dict=$(BUILD)/words.dict \
	    -artifact_prefix=$(BUILD)/findings/$*- \
	    $(BUILD)/corpus/$* $(SEEDS_$*) $(wildcard $(FUZZ_DIR)/seeds/$*)
