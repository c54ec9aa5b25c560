-- ardour.lua URI PRIMARIES REFERENCES FRAMES PRESET
--
-- Follows docs/ardour.md in a new session, with the channels of in.wav on two tracks. It exports
-- first.wav, loads the preset again, exports second.wav, and saves.
-- Every file is in the current folder.

local uri, preset = arg[1], arg[5]
local primaries, references, frames = tonumber(arg[2]), tonumber(arg[3]), tonumber(arg[4])
local here = os.getenv("PWD")
local folder, name = here .. "/session", "session"
local WAV_AT_SESSION_RATE = "75969a1c-3133-4694-864b-a1fa50e43348"

local function rewrite(file, changes)
    local text = assert(io.open(file)):read("a")
    for pattern, replacement in pairs(changes) do
        text = text:gsub(pattern, function () return replacement end)
    end
    assert(io.open(file, "w")):write(text):close()
end

-- Only Ardour's editor window can import a file, so this writes into the session what it would.
local function embed(regions)
    local sources, nodes, channel = "", "", 0
    for _, region in ipairs(regions) do
        local links = ""
        for c = 0, region.channels - 1 do
            local id = 900000 + channel
            sources = sources .. ([[<Source name="in.wav" type="audio" flags="" id="%d"
                channel="%d" origin="%s/in.wav"/>]]):format(id, channel, here)
            links = links .. ([[ source-%d="%d" master-source-%d="%d"]]):format(c, id, c, id)
            channel = channel + 1
        end
        nodes = nodes .. ([[<Region name="%s" id="%d" type="audio" start="0" length="%d"
            channels="%d"%s/>]]):format(region.name, region.id, frames, region.channels, links)
    end
    rewrite(("%s/%s.ardour"):format(folder, name), {
        ["<Sources/>"] = "<Sources>" .. sources .. "</Sources>",
        ["<Regions/>"] = "<Regions>" .. nodes .. "</Regions>",
        ["<Locations/>"] = ([[<Locations><Location id="900020" name="session" start="0" end="%d"
            locked="0" flags="IsSessionRange"/></Locations>]]):format(frames),
    })
end

local function add_track(region)
    local track = Session:new_audio_track(region.channels, region.channels, nil, 1, region.name,
        ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true):front()
    local take = ARDOUR.RegionFactory.region_by_id(PBD.ID(tostring(region.id)))
    track:set_strict_io(true)
    track:playlist():add_region(take, Temporal.timepos_t(0), 1, false)
    take:to_audioregion():set_fade_in_active(false)
    take:to_audioregion():set_fade_out_active(false)
    return track
end

-- The plugin selector searches names and tags, but not descriptions.
local function search_finds(word)
    for info in ARDOUR.LuaAPI.list_plugins():iter() do
        if info.unique_id == uri then
            return info.name:lower():find(word) ~= nil
        end
    end
end

local function load_preset(insert)
    local plugin = insert:plugin(0)
    assert(plugin:load_preset(plugin:preset_by_label(preset)), "no preset " .. preset)
end

local function insert_quell(track)
    assert(search_finds("echo"), "a search for 'echo' does not find " .. uri)
    local quell = ARDOUR.LuaAPI.new_plugin(Session, uri, ARDOUR.PluginType.LV2, "")
    assert(not quell:isnil(), "Ardour does not find " .. uri)
    assert(track:add_processor_by_index(quell, 0, nil, true) == 0)
    assert(quell:to_plugininsert():has_sidechain() or track:add_sidechain(quell))
    load_preset(quell:to_plugininsert())
    return quell:to_plugininsert()
end

local function feed_sidechain(insert, track)
    local send = ARDOUR.LuaAPI.new_send(Session, track, track:amp()):to_send()
    assert(insert:sidechain_input():n_ports():n_audio() == references)
    for c = 0, references - 1 do
        assert(send:output():nth(c):connect(insert:sidechain_input():nth(c):name()) == 0)
    end
end

local function export(file)
    sleep(0.5) -- Ardour works out its latencies in the background
    local job = Session:simple_export()
    job:set_name(file)
    job:set_folder(here)
    job:set_range(0, frames)
    assert(job:set_preset(WAV_AT_SESSION_RATE) and job:run_export())
end

local regions = {
    { name = "Microphone", id = 900010, channels = primaries },
    { name = "Speakers", id = 900011, channels = references },
}

assert(create_session(folder, name, 48000)):save_state("", false, false, false, false, false)
close_session()
embed(regions)
assert(load_session(folder, name))

local microphone, speakers = add_track(regions[1]), add_track(regions[2])
local quell = insert_quell(microphone)
feed_sidechain(quell, speakers)
speakers:gain_control():set_value(0, PBD.GroupControlDisposition.NoGroup)

export("first")
load_preset(quell)
export("second")
assert(Session:save_state("", false, false, false, false, false) == 0)
close_session()
