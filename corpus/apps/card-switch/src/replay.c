/*
 * Plays a script of terminal messages through the switch.
 *
 *   terminal ID PHRASE      the sender of what follows
 *   TYPE n=value ...        a message; field 52 takes the clear PIN
 *   raw HEX                 bytes as they are
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "switch.h"

static char terminal[9];
static cipher_key key;
static int trace;

static int build(char *line, unsigned char *wire)
{
    char *word = strtok(line, " \n"), *value, block[17];
    iso_message message;
    int length;

    iso_init(&message, (int) strtol(word, NULL, 16));
    iso_set(&message, F_TRACE, "%d", ++trace);
    iso_set(&message, F_TERMINAL, "%s", terminal);
    iso_set(&message, F_MAC, "0");
    while ((word = strtok(NULL, " \n")) != NULL) {
        long field = strtol(word, &value, 10);

        if (*value++ != '=' || field < 2 || field > ISO_MAX_FIELD)
            return -1;
        if (field == F_PIN) {
            pin_encipher(&key, value, iso_get(&message, F_CARD), block);
            value = block;
        }
        if (iso_set(&message, (int) field, "%s", value) < 0)
            return -1;
    }
    length = iso_pack(&message, wire);
    mac_of(&key, wire, length - 4, wire + length - 4);
    return length;
}

static void show(FILE *capture, char direction, const unsigned char *wire, int length)
{
    char text[2 * ISO_MAX_WIRE + 200];
    iso_message message;

    bytes_to_hex(wire, length, text);
    fprintf(capture, "%c %03d %s\n", direction, length, text);
    if (iso_unpack(&message, wire, length) == 0)
        iso_describe(&message, text);
    printf("%c %s\n", direction, text);
}

int main(void)
{
    unsigned char request[ISO_MAX_WIRE], reply[ISO_MAX_WIRE];
    char line[400], phrase[25];
    int rules = switch_start(), unreadable = 0, length;
    FILE *capture;

    if (rules < 0)
        return 2;
    printf("%d risk rules\n", rules);
    capture = fopen("capture.log", "w");
    while (fgets(line, sizeof line, stdin)) {
        if (strchr("#\n", line[0]))
            continue;
        if (sscanf(line, "terminal %8s %24s", terminal, phrase) == 2) {
            key_from_phrase(&key, phrase);
            continue;
        }
        length = strncmp(line, "raw ", 4) ? build(line, request) : hex_to_bytes(line + 4, request, sizeof request);
        if (length < 0) {
            unreadable++;
            continue;
        }
        show(capture, '>', request, length);
        show(capture, '<', reply, switch_handle(request, length, reply));
    }
    switch_stop();
    fclose(capture);
    return unreadable;
}
