/* EVP_DecodeBlock() will not do, because it takes a "=" anywhere and reads it as "A". */
#include "core/base64.h"

size_t base64_decode(unsigned char *out, struct span text, const char *ignored)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    size_t count = 0;
    size_t padding = 0;
    size_t size = 0;
    unsigned bits = 0;

    for (const char *at = text.at; at < text.end; at++) {
        const char *digit = memchr(digits, *at, sizeof digits - 1);

        if (digit != NULL && padding == 0) {
            size_t place = count++ % 4;

            /* Of four digits, each but the first completes a byte. */
            bits = bits << 6 | (unsigned)(digit - digits);
            if (place > 0)
                out[size++] = (unsigned char)(bits >> (6 - 2 * place));
        } else if (*at == '=') {
            padding++;
        } else if (*at == '\0' || strchr(ignored, *at) == NULL) {
            return 0;
        }
    }
    return padding <= 2 && (count + padding) % 4 == 0 ? size : 0;
}
