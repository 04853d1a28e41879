// The limits that no host can lift.
#pragma once

#include "timing.h"

#define LEASE_BLOCKS BLOCKS(800)

// In 256ths of full current. It also keeps the start of each tick dark, for board.c to switch in.
#define LEVEL_CEILING 192

// 1 to 60 Hz, with 2% to spare for trimming the clock.
#define SLOWEST_STEP PHASE_STEP(980)
#define FASTEST_STEP PHASE_STEP(61200)

// A code's frames come 2 to 120 times a second, so that its fastest flicker is 60 Hz too.
#define SLOWEST_FRAME_STEP (2 * SLOWEST_STEP)
#define FASTEST_FRAME_STEP (2 * FASTEST_STEP)

// Flicker that goes on this long without a break is followed by a forced rest.
#define FLICKER_CEILING_SECONDS 600
#define BREAK_BLOCKS BLOCKS(500)
#define REST_BLOCKS BLOCKS(5000)

// Long enough for systemd's watchdog (30 s) to restart a daemon that has hung.
#define DEAD_HOST_BLOCKS BLOCKS(60000)

// How long the OK button is held to release a stop.
#define HOLD_BLOCKS BLOCKS(2000)
