/* A toy Feistel cipher stands where a real switch would call its security module. */
#include <stdio.h>
#include <string.h>
#include "iso.h"

#define ROUNDS 12
#define ROTATE(x, n) ((x) << (n) | (x) >> (32 - (n)))

typedef union {
    unsigned char bytes[8];
    uint32_t      halves[2];
} block;

static uint32_t stir(uint32_t half, const cipher_key *key, int round)
{
    half = (half ^ key->word[round & 3]) * 2654435761u + round;
    return ROTATE(half, 13) ^ half >> 7;
}

static void encipher(const cipher_key *key, block *b)
{
    int round;

    for (round = 0; round < ROUNDS; round++)
        b->halves[round & 1] += stir(b->halves[~round & 1], key, round);
}

static void decipher(const cipher_key *key, block *b)
{
    int round = ROUNDS;

    while (round--)
        b->halves[round & 1] -= stir(b->halves[~round & 1], key, round);
}

void key_from_phrase(cipher_key *key, const char *phrase)
{
    unsigned i;

    *key = (cipher_key) { { 1, 2, 3, 4 } };
    for (i = 0; phrase[i]; i++)
        key->word[i % 4] = stir(phrase[i], key, i + 1);
}

void mac_of(const cipher_key *key, const unsigned char *data, int length, unsigned char mac[4])
{
    block chain = { { 0 } };
    int i;

    for (i = 0; i < length; i++) {
        chain.bytes[i % 8] ^= data[i];
        if (i % 8 == 7 || i == length - 1)
            encipher(key, &chain);
    }
    memcpy(mac, chain.bytes + 2, 4);
}

/* The twelve digits before the check digit tie a PIN block to its card. */
static void mix_in_card(block *b, const char *card)
{
    size_t length = strlen(card);
    unsigned char digits[6] = { 0 };
    int i;

    if (length >= 13)
        hex_to_bytes(card + length - 13, digits, 6);
    for (i = 0; i < 6; i++)
        b->bytes[i + 2] ^= digits[i];
}

void pin_encipher(const cipher_key *key, const char *pin, const char *card, char hex[17])
{
    char clear[40];
    block b;

    sprintf(clear, "0%X%.12sFFFFFFFFFFFFFF", (unsigned) strlen(pin), pin);
    hex_to_bytes(clear, b.bytes, sizeof b);
    mix_in_card(&b, card);
    encipher(key, &b);
    bytes_to_hex(b.bytes, sizeof b, hex);
}

int pin_decipher(const cipher_key *key, const char *hex, const char *card, char pin[13])
{
    char clear[17];
    block b;

    if (hex_to_bytes(hex, b.bytes, sizeof b) != sizeof b)
        return 0;
    decipher(key, &b);
    mix_in_card(&b, card);
    if (b.bytes[0] < 4 || b.bytes[0] > 12)
        return 0;
    bytes_to_hex(b.bytes, sizeof b, clear);
    sprintf(pin, "%.*s", b.bytes[0], clear + 2);
    return 1;
}
