/* Output for programs: one object a line. Jansson's allocations never fail; see memory.h. */
#ifndef CLI_BASE_JSON_H
#define CLI_BASE_JSON_H

#include <jansson.h>
#include <rfc3779/rfc3779.h>

/* Returns any bytes as a JSON string, or JSON's null for NULL. */
json_t *to_json_text(const char *text);

/* Returns a set as {"IPv4": ["10.0.0.0/8"], "AS": ["inherit"]}, or JSON's null for NULL. */
json_t *to_json_set(const rfc3779_set *set);

void json_set_text(json_t *object, const char *key, const char *text);

/* Takes ownership of the object. */
void print_json(json_t *object);

#endif
