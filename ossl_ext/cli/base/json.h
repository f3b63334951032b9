/* Output for programs: one object a line. */
#ifndef CLI_BASE_JSON_H
#define CLI_BASE_JSON_H

#include <jansson.h>
#include <rfc3779/rfc3779.h>

/* Any bytes as a JSON string, or null for NULL. */
json_t *to_json_text(const char *text);

/* {"IPv4": ["10.0.0.0/8"], "AS": ["inherit"]}, or null for NULL. */
json_t *to_json_set(const rfc3779_set *set);

/* These take the value. */
void object_put(json_t *object, const char *key, json_t *value);
void array_push(json_t *array, json_t *value);
void print_json(json_t *object);

#endif
