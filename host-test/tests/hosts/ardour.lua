-- ardour.lua URI PRIMARIES REFERENCES FRAMES PRESET
--
-- Follows docs/using/ardour.md in a new session, with the channels of in.wav on two tracks. It exports
-- first.wav, loads the preset again, exports second.wav, and saves.

dofile(os.getenv("SOURCE") .. "/host-test/tests/hosts/ardour-session.lua")

local uri, preset = arg[1], arg[5]
local primaries, references, frames = tonumber(arg[2]), tonumber(arg[3]), tonumber(arg[4])

local function feed_sidechain(insert, track)
    local send = ARDOUR.LuaAPI.new_send(Session, track, track:amp()):to_send()
    assert(insert:sidechain_input():n_ports():n_audio() == references)
    for c = 0, references - 1 do
        assert(send:output():nth(c):connect(insert:sidechain_input():nth(c):name()) == 0)
    end
end

local regions = {
    { name = "Microphone", id = 900010, channels = primaries },
    { name = "Speakers", id = 900011, channels = references },
}

open_session(regions, frames)
local microphone, speakers = add_track(regions[1]), add_track(regions[2])
local quell = insert_plugin(microphone, uri, "echo")
assert(quell:has_sidechain() or microphone:add_sidechain(quell))
load_preset(quell, preset)
feed_sidechain(quell, speakers)
speakers:gain_control():set_value(0, PBD.GroupControlDisposition.NoGroup)

export("first", frames)
load_preset(quell, preset)
export("second", frames)
save_and_close()
