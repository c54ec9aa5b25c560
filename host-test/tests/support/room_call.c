#include "host-test/tests/support/room_call.h"

Signal far_end(double seconds)
{
    return voice(CALL_RATE, seconds, 1);
}

Signal hiss(double seconds)
{
    return scaled(white_noise(CALL_RATE, seconds, 3), -50);
}

Signal near_end(double seconds)
{
    return mixed(voice(CALL_RATE, seconds, 2), hiss(seconds));
}

Signal in_room(Signal x, uint64_t seed)
{
    return convolved(x, room(x.rate, 0.2, seed));
}

Call call_make(Signal reference, Signal echo, Signal wanted)
{
    const Layout mono = {echo.rate, 1, 1};
    Call call = {run_make(mono, ((double)echo.frames + 0.25) / echo.rate), echo, wanted};
    call.run.reference[0] = reference;
    call.run.primary[0] = mixed(echo, wanted);
    call.run.settings.order = (uint32_t)(0.256 * echo.rate);
    return call;
}

Call call_played(Signal reference, Signal echo, Signal wanted)
{
    Call call = call_make(reference, echo, wanted);
    run_finish(&call.run);
    return call;
}

double call_removed(const Call* call, double from, double to)
{
    return above_error_db(call->echo, call->run.out[0], call->wanted, from, to);
}

double call_intact(const Call* call, double from, double to)
{
    return above_error_db(call->wanted, call->run.out[0], call->wanted, from, to);
}
