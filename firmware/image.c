/* What an update by radio needs at fixed addresses. The linker puts this directly after the 104 bytes of interrupt vectors. */
#include "config.h"
#include "protocol.h"

enum { JUMP_TO_SELF = 0xCFFF };

__attribute__((section(".vectors"), used)) static const struct {
    uint16_t rest_of_first_page[12];

    /* If an update is cut off while the first page is erased, the chip runs through that page and stays here. */
    uint16_t trap[2];

    /* By these the host refuses an image that was built for another car or radio. */
    char tag[8];
    uint8_t version, address, radio_mode, unused;
    uint32_t baud;
} header = {.trap = {JUMP_TO_SELF, JUMP_TO_SELF},
            .tag = {'S', 'W', 'A', 'R', 'M', 'C', 'A', 'R'},
            .version = FIRMWARE_VERSION,
            .address = ADDRESS,
            .radio_mode = RADIO_MODE,
            .baud = BAUD};
