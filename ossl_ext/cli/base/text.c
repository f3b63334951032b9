#include "cli/base/text.h"

#include "cli/base/memory.h"
#include "cli/base/utf8.h"
#include "core/span.h"

#include <stdbool.h>
#include <stdlib.h>

enum encoding {
    BYTES,
    UTF16_LITTLE,
    UTF16_BIG
};

enum {
    BYTE_ORDER_MARK = 0xfeff,
    REPLACEMENT = 0xfffd,
    END_OF_FILE_MARK = 0x1a
};

/* Without a byte-order mark, UTF-16 is recognised by the zero byte of its first ASCII character. */
static enum encoding encoding_of(const unsigned char *bytes, size_t size)
{
    if (size < 2)
        return BYTES;
    if ((bytes[0] == 0xff && bytes[1] == 0xfe) || bytes[1] == 0)
        return UTF16_LITTLE;
    return (bytes[0] == 0xfe && bytes[1] == 0xff) || bytes[0] == 0 ? UTF16_BIG : BYTES;
}

/* Windows-1252 differs from Latin-1 in its punctuation, of which these matter here. */
static uint32_t from_windows(uint32_t byte)
{
    static const uint16_t from_0x91[] = {0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014};

    return byte >= 0x91 && byte <= 0x97 ? from_0x91[byte - 0x91] : byte;
}

static uint32_t next_character(struct cursor *in, enum encoding encoding)
{
    const unsigned char *at = in->at;
    uint32_t character;

    if (encoding == BYTES) {
        size_t length = utf8_decode((const char *)at, cursor_size(*in), &character);

        in->at += length > 0 ? length : 1;
        return length > 0 ? character : from_windows(character);
    }
    in->at += 2;
    character = (uint32_t)(encoding == UTF16_BIG ? at[0] << 8 | at[1] : at[1] << 8 | at[0]);
    return character >= 0xd800 && character < 0xe000 ? REPLACEMENT : character;
}

static uint32_t plain_form(uint32_t c)
{
    if (c < 0x80)
        return c == NO_BREAK_SPACE || c == INVISIBLE ? '?' : c;
    if (c == 0xa0 || c == 0x202f || (c >= 0x2000 && c <= 0x200a))
        return NO_BREAK_SPACE;
    if (c == BYTE_ORDER_MARK || c == 0x2060 || (c >= 0x200b && c <= 0x200f))
        return INVISIBLE;
    if (c == 0x2212 || (c >= 0x2010 && c <= 0x2015))
        return '-';
    if (c >= 0x2018 && c <= 0x201f)
        return c < 0x201c ? '\'' : '"';
    return c == 0x3000 ? ' ' : c;
}

static void append(struct buffer *out, uint32_t character)
{
    buffer_commit(out, utf8_encode(or_exit(buffer_reserve(out, UTF8_LONGEST)), character));
}

/*
 * A terminal turns CR LF into CR CR LF, and some consoles send LF CR. So in a run of line ends, the
 * CRs count only if there is no LF. This reads the rest of the run that starts with `c`.
 */
static void append_line_ends(struct buffer *out, struct cursor *in, enum encoding encoding,
                             uint32_t c)
{
    size_t returns = c == '\r';
    size_t feeds = c == '\n';

    for (struct cursor ahead = *in; ahead.at < ahead.end; *in = ahead) {
        c = next_character(&ahead, encoding);
        if (c != '\r' && c != '\n')
            break;
        returns += c == '\r';
        feeds += c == '\n';
    }
    for (size_t count = feeds > 0 ? feeds : returns; count > 0; count--)
        append(out, '\n');
}

char *text_from_bytes(const unsigned char *bytes, size_t size)
{
    struct cursor in = {bytes, bytes + size};
    enum encoding encoding = encoding_of(bytes, size);

    if (encoding != BYTES && size % 2 != 0)
        return NULL;
    struct buffer out = {0};

    or_exit(buffer_reserve(&out, size));

    for (uint32_t before = 0, c; in.at < in.end; before = c) {
        c = next_character(&in, encoding);
        if (c == 0) {
            free(out.data);
            return NULL;
        }
        bool is_frame =
            (c == BYTE_ORDER_MARK && before == 0) || (c == END_OF_FILE_MARK && in.at == in.end);

        if (c == '\r' || c == '\n')
            append_line_ends(&out, &in, encoding, c);
        else if (!is_frame)
            append(&out, plain_form(c));
    }
    return text_finish(&out);
}
