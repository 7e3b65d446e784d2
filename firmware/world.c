#include "world.h"

#include <string.h>

#include "config.h"

enum { POSE_LIFE_MS = 300, SETTINGS_LIFE_MS = 1000 };

_Static_assert(sizeof(struct settings) == sizeof(int16_t[SETTING_FRAMES][3]), "the settings must fill their frames");

void world_take(struct world *world, const struct frame *frame, uint16_t now) {
    if (frame->kind == POSE && frame->address >= 1 && frame->address <= MOST_BODIES) {
        world->bodies[frame->address - 1] = (struct pose){.x = frame->value[0] * MM_PER_POSITION,
                                                          .y = frame->value[1] * MM_PER_POSITION,
                                                          .radius = frame->sequence * MM_PER_RADIUS,
                                                          .heading = frame->value[2],
                                                          .heard_at = now,
                                                          .is_known = true};
    } else if (frame->kind == SETTINGS && (frame->sequence & 0x0F) < SETTING_FRAMES) {
        world->settings_heard_at = now;
        if (frame->address != ADDRESS && frame->address != EVERYONE)
            return;

        /* The models share the memory of their parameters, so a new one starts with no settings. */
        uint8_t index = frame->sequence & 0x0F, model = frame->sequence >> 4;
        world->settings_heard = (model == world->settings_model ? world->settings_heard : 0) | 1 << index;
        world->settings_model = model;
        memcpy(world->setting_frames[index], frame->value, sizeof frame->value);
    }
}

void world_expire(struct world *world, uint16_t now) {
    for (uint8_t i = 0; i < MOST_BODIES; i++)
        world->bodies[i].is_known &= (uint16_t)(now - world->bodies[i].heard_at) < POSE_LIFE_MS;
    if ((uint16_t)(now - world->settings_heard_at) >= SETTINGS_LIFE_MS)
        world->settings_heard = 0;
}

const struct pose *world_find(const struct world *world, int16_t body) {
    return body >= 0 && body < MOST_BODIES && world->bodies[body].is_known ? &world->bodies[body] : NULL;
}

bool world_is_complete(const struct world *world) {
    return world->settings_heard == (1 << SETTING_FRAMES) - 1 && world_find(world, world->settings.self) != NULL;
}
