#include "cli/lists/harmless_lines.h"

#include "cli/base/memory.h"
#include "cli/lists/resource_words.h"
#include "cli/lists/values.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

/* The tables below hold shell patterns, which are separated by vertical bars. */

/* A distinguished name follows these labels. A subject may well be called AS64496. */
static const char name_labels[] = "subject=|issuer=|Subject:|Issuer:|[0-9] s:|i:|depth=[0-9] ";

/* These lines may hold anything. The last pattern is that of a session ticket's dump. */
static const char free_lines[] =
    "friendlyName: *|Alias: *|ASN1 OID: *|Connecting to *[0-9a-f]|[a-z]* :ASN.1 12:'*'|"
    "[a-z]* :PRINTABLE:'*'|0[0-9a-f][0-9a-f]0 - [0-9a-f][0-9a-f][ -]*";

/* These lines of x509, req, ca, pkey, pkcs12 and s_client have numbers that are no resources. */
static const char lines_with_numbers[] =
    "Version: ? (0x?)|Serial Number: *(*0x*)|Not Before: *|Not After : *|*Public-Key: (* bit*)|"
    "Private-Key: (* bit*)|*Exponent: * (0x*)|*Salt Length: *|serial=*|notBefore=*|notAfter=*|"
    "* Fingerprint=*|Key Id: *|Certificate is to be certified until *|"
    "Write out database with * new entries|MAC: *, Iteration *|MAC length: *|"
    "PKCS7 Encrypted data: *|Shrouded Keybag: *|CONNECTED(*)|verify error:num=*|verify return:?|"
    "a:PKEY: *|v:NotBefore: *|* Temp Key: * bits|SSL handshake has read * bytes|"
    "Server public key is * bit|Verify return code: * (*)|ALPN protocol: *|*:error:????????:*|"
    "New, *, Cipher is *|Reused, *, Cipher is *|ECH: *|Certificate may not verify: *";

/* The lines that are indented below these headings belong to them. */
static const char value_headings[] =
    "X509v3 *:|X509v3 *: critical|Requested Extensions:|Attributes:|* Information Access:|"
    "sbgp-*:|sbgp-*: critical|Bag Attributes|Key Attributes|SSL-Session:|OCSP Response Data:";

/* Below those headings, OpenSSL puts one of these labels before an address. An OID may be a label.
 */
static const char labelled_values[] =
    "IP Address:*|IP:*|DNS:*|*URI:*|email:*|DirName:*|othername:*|Registered ID:*|Policy: *|CPS: *|"
    "Explicit Text: *|Responder Id: *|unstructuredName*:*|challengePassword*:*|*[0-9]:|*[0-9]: "
    "critical";

/* These start the entries of a resource extension, which only a list reader can judge. */
static const char family_headings[] =
    "IPv[46]:*|AS:*|ASN:*|ASNs:*|sbgp-*=*|IPv[46] (*|Unknown AFI *|"
    "Autonomous System Numbers:|Routing Domain Identifiers:";

static bool matches(struct span line, const char *patterns)
{
    char *text = text_new("%.*s", SPAN(line));
    char *copy = text_new("%s", patterns);
    char *rest = copy;
    bool found = false;

    while (!found && rest != NULL)
        found = fnmatch(strsep(&rest, "|"), text, 0) == 0;
    free(copy);
    free(text);
    return found;
}

/* A name starts with an attribute type and an equals sign, as in "CN = x" and "/CN=x". */
static bool is_name(struct span text)
{
    take_text(&text, "/");
    const char *start = text.at;

    while (!is_empty(text) && (isalnum((unsigned char)*text.at) || *text.at == '.'))
        text.at++;
    text = trimmed(text);
    return text.at > start && take_text(&text, "=");
}

/* If the line starts with one of `name_labels`, this removes the label. */
static bool take_name_label(struct span *line)
{
    for (const char *at = line->at; at < line->end && at < line->at + sizeof "depth=0 "; at++)
        if (strchr("=: ", *at) != NULL && matches((struct span){line->at, at + 1}, name_labels)) {
            *line = trimmed((struct span){at + 1, line->end});
            return true;
        }
    return false;
}

static bool is_value(struct span line)
{
    char *text = text_new("%.*s", SPAN(line));
    /* The dump of an unknown extension may start with a line such as 0.0, which is no AS number. */
    bool is_item = (is_resource(text) && !matches(line, "0|0?0")) || matches(line, family_headings);
    struct span after_label = line;

    free(text);
    take_field(&after_label, ':');
    return !is_item && (!has_evident_resource(line) || is_octets(trimmed(after_label)) ||
                        matches(line, labelled_values) || is_name(line));
}

static bool is_in_section(const struct line_context *context, struct span words, ptrdiff_t indent)
{
    if (context->section == SECTION_OF_NAMES)
        return indent > context->heading_indent && is_name(words);
    /* An unknown extension is printed as dots and stray characters, which may start a new line. */
    return context->section == SECTION_OF_VALUES &&
           (indent > context->heading_indent ||
            (has_text(words, "..") && !has_evident_resource(words)));
}

static bool read_outer_line(struct line_context *context, struct span words, ptrdiff_t indent)
{
    struct span name = words;
    bool has_name_label = take_name_label(&name);

    context->heading_indent = indent;
    context->section = has_name_label && is_empty(name) ? SECTION_OF_NAMES
                       : matches(words, value_headings) ? SECTION_OF_VALUES
                                                        : NO_SECTION;
    if (span_is(words, "Acceptable client certificate CA names"))
        *context = (struct line_context){SECTION_OF_NAMES, .heading_indent = -1};
    return (has_name_label && (is_empty(name) || is_name(name))) || !could_name_resource(words) ||
           (matches(words, lines_with_numbers) && !has_evident_resource(words));
}

bool is_harmless_line(struct line_context *context, struct span line)
{
    struct span words = trimmed(line);
    ptrdiff_t indent = words.at - line.at;
    bool is_last_octet = context->octets_continue && words.end - words.at == 2;
    bool has_octets = indent > 0 && (is_octets(words) || is_last_octet);

    context->octets_continue = has_octets && words.end[-1] == ':';
    if (is_empty(words) || has_octets || matches(words, free_lines))
        return true;
    if (is_in_section(context, words, indent))
        return context->section == SECTION_OF_NAMES || is_value(words);
    return read_outer_line(context, words, indent);
}
