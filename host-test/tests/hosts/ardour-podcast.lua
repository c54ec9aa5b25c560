-- ardour-podcast.lua FRAMES
--
-- Follows the podcast recipe of docs/using/bleed.md in a new session, with the three channels of in.wav on
-- three tracks. It exports first.wav and second.wav, and saves. So that each voice can be measured,
-- the master has a channel for each.

dofile(os.getenv("SOURCE") .. "/host-test/tests/hosts/ardour-session.lua")

local frames = tonumber(arg[1])
local regions = {}
for voice = 1, 3 do
    regions[voice] = { name = "Microphone " .. voice, id = 900010 + voice, channels = 1 }
end

local function add_bus(name, channels)
    local bus = Session:new_audio_route(channels, channels, nil, 1, name,
        ARDOUR.PresentationInfo.Flag.AudioBus, ARDOUR.PresentationInfo.max_order):front()
    bus:set_strict_io(true)
    return bus
end

local function unplug(route)
    route:output():disconnect_all(nil)
    route:panner_shell():set_bypassed(true)
end

local function connect(from, output, to, input)
    assert(from:output():nth(output - 1):connect(to:input():nth(input - 1):name()) == 0)
end

open_session(regions, frames)
local master = Session:master_out()
assert(master:input():add_port("", nil, ARDOUR.DataType("audio")) == 0)

local bus = add_bus("Table", 4)
load_preset(insert_plugin(bus, "urn:quell:bleed-4", "bleed"), "Podcast")
local tracks, voices = {}, {}
for voice, region in ipairs(regions) do
    tracks[voice], voices[voice] = add_track(region), add_bus("Voice " .. voice, 1)
end
sleep(0.5) -- Ardour connects new strips to the master in the background

master:panner_shell():set_bypassed(true)
unplug(bus)
for voice = 1, 3 do
    unplug(tracks[voice])
    connect(tracks[voice], 1, bus, voice)
    connect(bus, voice, voices[voice], 1)
    unplug(voices[voice])
    connect(voices[voice], 1, master, voice)
end

export("first", frames)
export("second", frames)
save_and_close()
