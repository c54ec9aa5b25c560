#!/bin/sh
# pipewire.sh IN OUT: plays IN into a made-up microphone (channel 1) and speakers (2 and 3), on a
# private PipeWire with our configuration, and records what an application gets. Before that it
# makes Quell the default input, restarts the daemons several times and replugs the microphone.
# It runs in a scratch folder that is also $HOME, under dbus-run-session.
set -eu

unset PIPEWIRE_REMOTE PIPEWIRE_RUNTIME_DIR PIPEWIRE_CONFIG_DIR DISPLAY
export XDG_RUNTIME_DIR="$PWD" XDG_CONFIG_HOME="$PWD/.config" XDG_STATE_HOME="$PWD"
export DBUS_SYSTEM_BUS_ADDRESS="$DBUS_SESSION_BUS_ADDRESS"

mkdir -p .config/pipewire/pipewire.conf.d .config/wireplumber/main.lua.d \
    .config/wireplumber/bluetooth.lua.d
cp "$SOURCE/plugin/pipewire/quell.conf" "$(dirname "$0")/pipewire-devices.conf" \
    .config/pipewire/pipewire.conf.d

# WirePlumber keeps its policy, and leaves the machine's real devices alone.
echo 'for _, m in ipairs { alsa_monitor, v4l2_monitor, libcamera_monitor } do
    m.enable = function () end
end' > .config/wireplumber/main.lua.d/89-no-devices.lua
: > .config/wireplumber/bluetooth.lua.d/90-enable-all.lua

# Which node WirePlumber sees first is a race, so one good start proves little.
RESTARTS=8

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
    exit 1
}

linked() {
    pw-link -ol | grep -A3 "^$1" | grep -q -e "-> $2"
}

unlinked() {
    ! linked "$@"
}

start_daemons() {
    start pipewire
    await pw-cli info 0
    start wireplumber
}

await_wiring() {
    await linked microphone: quell.primary:
    await linked speakers:monitor_FL quell.reference:
    await linked quell.primary.feed: quell.inputs:
    await linked quell.reference.feed: quell.inputs:
}

record() {
    start pw-record --format f32 --channels 1 --rate 48000 -P '{ node.name = application }' "$1"
    await linked quell.microphone: application:
}

start_daemons
await_wiring

# As a user does in the desktop's sound settings. Quell must not then listen to itself.
pw-metadata 0 default.configured.audio.source '{ "name": "quell.microphone" }' Spa:String:JSON
await grep -q quell.microphone wireplumber/default-nodes

for _ in $(seq $RESTARTS); do
    stop_all
    start_daemons
    await_wiring
    record unused.wav
done

# Meanwhile Quell is the only input that there is.
pw-cli destroy microphone
await unlinked microphone: quell.primary:
sleep 1
pw-cli create-node adapter '{ factory.name = support.null-audio-sink node.name = microphone
    media.class = Audio/Source/Virtual audio.position = [ MONO ] object.linger = true }'
await_wiring

record "$2"
start pw-play --target 0 --channel-map MONO,FL,FR -P '{ node.name = room }' "$1"
await pw-link room:output_MONO microphone:input_MONO
pw-link room:output_FL speakers:playback_FL
pw-link room:output_FR speakers:playback_FR
wait $!
