#include "cli/base/utf8.h"

/* The least character that needs that many bytes. */
static const uint32_t least[UTF8_LONGEST + 1] = {0, 0, 0x80, 0x800, 0x10000};

size_t utf8_decode(const char *at, size_t size, uint32_t *character)
{
    uint32_t value = (unsigned char)at[0];
    size_t length = value >= 0xf0 ? 4 : value >= 0xe0 ? 3 : 2;

    *character = value;
    if (value < 0x80)
        return 1;
    if (value < 0xc0 || value >= 0xf8 || length > size)
        return 0;
    value &= 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if (((unsigned char)at[i] & 0xc0) != 0x80)
            return 0;
        value = value << 6 | ((unsigned char)at[i] & 0x3f);
    }
    if (value < least[length] || value > 0x10ffff || (value >= 0xd800 && value < 0xe000))
        return 0;
    *character = value;
    return length;
}

char *utf8_encode(char *out, uint32_t character)
{
    size_t length = 1;

    while (length < UTF8_LONGEST && character >= least[length + 1])
        length++;
    for (size_t i = length - 1; i > 0; i--, character >>= 6)
        out[i] = (char)(0x80 | (character & 0x3f));
    out[0] = (char)(length == 1 ? character : 0xff00U >> length | character);
    return out + length;
}
