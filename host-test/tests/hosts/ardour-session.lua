-- What the scripts for Ardour share. Every file is in the current folder.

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
local function embed(regions, frames)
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

-- A new session, where each region has the next channels of in.wav.
function open_session(regions, frames)
    assert(create_session(folder, name, 48000)):save_state("", false, false, false, false, false)
    close_session()
    embed(regions, frames)
    assert(load_session(folder, name))
end

function save_and_close()
    assert(Session:save_state("", false, false, false, false, false) == 0)
    close_session()
end

function add_track(region)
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
local function search_finds(uri, word)
    for info in ARDOUR.LuaAPI.list_plugins():iter() do
        if info.unique_id == uri then
            return info.name:lower():find(word) ~= nil
        end
    end
end

-- At the top of the strip.
function insert_plugin(route, uri, word)
    assert(search_finds(uri, word), ("a search for '%s' does not find %s"):format(word, uri))
    local processor = ARDOUR.LuaAPI.new_plugin(Session, uri, ARDOUR.PluginType.LV2, "")
    assert(not processor:isnil(), "Ardour does not find " .. uri)
    assert(route:add_processor_by_index(processor, 0, nil, true) == 0)
    return processor:to_plugininsert()
end

function load_preset(insert, preset)
    local plugin = insert:plugin(0)
    assert(plugin:load_preset(plugin:preset_by_label(preset)), "no preset " .. preset)
end

function export(file, frames)
    sleep(0.5) -- Ardour works out its latencies in the background
    local job = Session:simple_export()
    job:set_name(file)
    job:set_folder(here)
    job:set_range(0, frames)
    assert(job:set_preset(WAV_AT_SESSION_RATE) and job:run_export())
end
