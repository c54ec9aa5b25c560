#!/bin/sh
# pipewire.sh CONF IN OUT [RESTARTS]: plays IN into a made-up microphone (channel 1) and speakers
# (2 and 3), on a private PipeWire with the configuration CONF, and records what an application gets.
# Given RESTARTS, it first makes Quell the default input, restarts the daemons so many times and
# replugs the microphone.
# It runs in a scratch folder that is also $HOME, under dbus-run-session.
set -eu

unset PIPEWIRE_REMOTE PIPEWIRE_RUNTIME_DIR PIPEWIRE_CONFIG_DIR DISPLAY
export XDG_RUNTIME_DIR="$PWD" XDG_CONFIG_HOME="$PWD/.config" XDG_STATE_HOME="$PWD"
export DBUS_SYSTEM_BUS_ADDRESS="$DBUS_SESSION_BUS_ADDRESS"

mkdir -p .config/pipewire/pipewire.conf.d .config/wireplumber/main.lua.d \
    .config/wireplumber/bluetooth.lua.d
cp "$1" .config/pipewire/pipewire.conf.d/quell.conf
cp "$(dirname "$0")/pipewire-devices.conf" .config/pipewire/pipewire.conf.d

SPA_PLUGIN_DIR="$QUELL_SPA:$(pkg-config --variable=plugindir libspa-0.2)"
export SPA_PLUGIN_DIR

if grep -q module-filter-chain "$1"; then
    primary=quell.primary reference=quell.reference clean=quell.microphone
    feeds='quell.primary.feed quell.reference.feed'
else
    primary=quell.capture reference=quell.monitor clean=quell.source
    feeds=
fi

# WirePlumber keeps its policy, and leaves the machine's real devices alone.
echo 'for _, m in ipairs { alsa_monitor, v4l2_monitor, libcamera_monitor } do
    m.enable = function () end
end' > .config/wireplumber/main.lua.d/89-no-devices.lua
: > .config/wireplumber/bluetooth.lua.d/90-enable-all.lua

children=
stop_all() {
    for child in $children; do
        kill "$child" 2>/dev/null || true
        wait "$child" || true
    done
    children=
}
trap stop_all EXIT
trap 'exit 1' INT TERM

start() {
    "$@" &
    children="$! $children"
}

await() {
    for _ in $(seq 100); do
        "$@" >/dev/null 2>&1 && return
        sleep 0.1
    done
    echo "gave up waiting for: $*"
    pw-link -iol
    cat pipewire.log
    exit 1
}

linked() {
    pw-link -ol | grep -A3 "^$1" | grep -q -e "-> $2"
}

unlinked() {
    ! linked "$@"
}

start_daemons() {
    start pipewire 2>> pipewire.log
    await pw-cli info 0
    start wireplumber
}

await_wiring() {
    await linked microphone: $primary:
    await linked speakers:monitor_FL $reference:
    for feed in $feeds; do
        await linked "$feed:" quell.inputs:
    done
}

# Before 0.3.69 the module's source is stereo, and a plain downmix would add 3 dB.
record() {
    start pw-record --format f32 --channels 1 --rate 48000 \
        -P '{ node.name = application channelmix.normalize = true }' "$@"
    await linked $clean: application:
}

# As a user does in the desktop's sound settings. Quell must not then listen to itself.
make_default() {
    pw-metadata 0 default.configured.audio.source "{ \"name\": \"$clean\" }" Spa:String:JSON
    await grep -q $clean wireplumber/default-nodes
}

# Meanwhile Quell is the only input that there is.
replug() {
    pw-cli destroy microphone
    await unlinked microphone: $primary:
    sleep 1
    pw-cli create-node adapter '{ factory.name = support.null-audio-sink node.name = microphone
        media.class = Audio/Source/Virtual audio.position = [ MONO ] object.linger = true }'
    await_wiring
}

start_daemons
await_wiring

if [ $# -gt 3 ]; then
    make_default
    for _ in $(seq "$4"); do
        stop_all
        start_daemons
        await_wiring
        record unused.wav
    done
    replug
fi

# The test's own commands, for the running daemon.
if [ -f meanwhile ]; then
    sh -eu meanwhile
fi

if [ $# -gt 3 ]; then
    record "$3"
else
    record --target $clean "$3"
fi
start pw-play --target 0 --channel-map MONO,FL,FR -P '{ node.name = room }' "$2"
await pw-link room:output_MONO microphone:input_MONO
pw-link room:output_FL speakers:playback_FL
pw-link room:output_FR speakers:playback_FR
wait $!
