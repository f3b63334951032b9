#include "cli/verify/report.h"

#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/objects/rpki_profile.h"
#include "cli/print/resources.h"
#include "cli/print/signed_object.h"
#include "cli/verify/proposed_cert.h"

#include <string.h>

enum {
    MOST_SHOWN = 4,
    STEP = 3
};

static const char *file_at(const struct verdict_report *report, int depth)
{
    X509 *cert = sk_X509_value(report->verdict->chain, depth);

    return depth == 0 ? report->file : ca_index_find(&report->verifier->cas, cert)->path;
}

static void put_family(const char *verb, const rfc3779_set *set, const struct family_run *run,
                       size_t most)
{
    out_print("%s %s: ", verb, run->first.label);
    put_entries(set, run, most);
    out_print("\n");
}

/* Both sets are in one order, and `held` has no family that `claims` lacks. */
static void draw_holdings(const rfc3779_set *claims, const rfc3779_set *held, int indent)
{
    struct family_run own = {0};
    bool holds_more = next_family(held, &own);

    for (struct family_run claim = {0}; next_family(claims, &claim);) {
        if (holds_more && strcmp(own.first.label, claim.first.label) == 0) {
            out_print("%*s", indent, "");
            put_family(claim.first.inherit ? "inherits" : "holds   ", held, &own, MOST_SHOWN);
            holds_more = next_family(held, &own);
        } else if (held == NULL) {
            out_print("%*s", indent, "");
            put_family("claims  ", claims, &claim, MOST_SHOWN);
        } else if (claim.first.inherit) {
            out_print("%*sinherits %s: nothing\n", indent, "", claim.first.label);
        }
    }
    if (claims != NULL && rfc3779_set_count(claims) == 0)
        out_print("%*sno resources\n", indent, "");
}

static void draw_faults(const struct verdict *verdict, int depth, int indent)
{
    const rfc3779_set *excess = excess_at(&verdict->holdings, depth);
    bool tolerated = fault_at(&verdict->holdings, depth) == NULL; /* RFC 8360 */

    for (struct family_run run = {0}; next_family(excess, &run);) {
        out_print("%*s", indent, "");
        out_coloured(tolerated ? YELLOW : RED, tolerated ? "not held" : "EXCESS  ");
        put_family("", excess, &run, SIZE_MAX);
    }
    for (size_t i = 0; i < verdict->problems.count; i++) {
        const struct problem *problem = &verdict->problems.items[i];

        if (problem->depth != depth || problem->is_excess)
            continue;
        out_print("%*s", indent, "");
        out_coloured(RED, "ERROR    ");
        out_escaped("%s", problem->text);
        out_print("\n");
    }
}

static bool has_reconsidered_oids(const X509 *cert)
{
    return X509_get_ext_by_NID(cert, NID_sbgp_ipAddrBlockv2, -1) >= 0 ||
           X509_get_ext_by_NID(cert, NID_sbgp_autonomousSysNumv2, -1) >= 0;
}

/*
 * Returns a note on the certificate at that depth, or NULL. The drawing shows overclaims itself, so
 * it needs no note on them.
 */
static char *note_at(const struct verdict_report *report, int depth, bool with_overclaims)
{
    const X509 *cert = sk_X509_value(report->verdict->chain, depth);
    const rfc3779_set *excess = excess_at(&report->verdict->holdings, depth);
    bool overclaims = with_overclaims && rfc3779_set_count(excess) > 0 &&
                      fault_at(&report->verdict->holdings, depth) == NULL;

    if (!overclaims &&
        ((report->verifier->policy & RFC3779_RECONSIDERED) || !has_reconsidered_oids(cert)))
        return NULL;
    char *subject = name_text(X509_get_subject_name(cert));
    char *named = set_summary(excess, MOST_SHOWN);
    char *note =
        overclaims
            ? text_new("\"%s\" overclaims, as RFC 8360 allows; not held: %s", subject, named)
            : text_new("\"%s\" has RFC 8360's OIDs, which count only with -reconsidered", subject);

    free(named);
    free(subject);
    return note;
}

static void add_notes_on_object(json_t *notes, const struct verdict_report *report)
{
    const struct object *object = report->object;
    const struct signed_object *signed_object = object->signed_object;

    if (type_of_object(object) == &unknown_type)
        json_array_append_new(
            notes, json_sprintf(
                       "only the signature and the signer were checked, as the type %s is unknown",
                       signed_object->content_type));
    if ((report->verifier->policy & RFC3779_RPKI) && has_outdated_numbers(object))
        json_array_append_new(
            notes, json_string("the signer has AS numbers, which RFC 9582 has since forbidden"));
    if (asks_to_be_ca(object))
        json_array_append_new(notes, json_string("the request asks to be a CA"));
    if (signed_object != NULL && report->verifier->required != NULL &&
        verdict_passed(report->verdict) &&
        !rfc3779_set_contains(object_speaks_for(object), report->verifier->required))
        json_array_append_new(
            notes,
            json_sprintf(
                "the signer holds what -holds asks for, but the %s does not speak for all of it",
                signed_object->type->name));
}

static json_t *notes_of(const struct verdict_report *report, bool with_overclaims)
{
    json_t *notes = json_array();

    add_notes_on_object(notes, report);
    for (int depth = sk_X509_num(report->verdict->chain) - 1; depth >= 0; depth--) {
        char *note = note_at(report, depth, with_overclaims);

        if (note != NULL)
            json_array_append_new(notes, to_json_text(note));
        free(note);
    }
    return notes;
}

static void put_verdict(const struct verdict *verdict)
{
    out_coloured(verdict_passed(verdict) ? GREEN : RED, verdict_passed(verdict) ? "OK" : "FAILED");
}

/* Prints the notes, and ends the line. */
static void put_notes(const struct verdict_report *report, bool with_overclaims)
{
    json_t *notes = notes_of(report, with_overclaims);

    for (size_t i = 0; i < json_array_size(notes); i++)
        out_escaped(" (%s)", json_string_value(json_array_get(notes, i)));
    out_print("\n");
    json_decref(notes);
}

void report_in_one_line(const struct verdict_report *report)
{
    const struct problems *problems = &report->verdict->problems;

    put_verdict(report->verdict);
    if (problems_cause(problems) == CAUSE_ISSUER)
        out_print(": through its issuer");
    for (size_t i = 0; i < problems->count; i++) {
        char *message = problem_message(&problems->items[i], report->verdict->chain);

        out_escaped("%s %s", i > 0 ? ";" : ":", message);
        if (problems->items[i].depth > 0)
            out_escaped(" (the CA is in %s)", file_at(report, problems->items[i].depth));
        free(message);
    }
    put_notes(report, true);
}

static void draw_payload(const struct signed_object *object, int indent)
{
    char *text = signed_object_text(object, MOST_SHOWN);

    out_escaped("%*ssigns    %s", indent, "", text);
    out_print("\n");
    free(text);
}

void report_with_chain(const struct verdict_report *report)
{
    const struct verdict *verdict = report->verdict;
    int top = sk_X509_num(verdict->chain) - 1;

    put_verdict(verdict);
    put_notes(report, false);
    for (int depth = top; depth >= 0; depth--) {
        char *subject = name_text(X509_get_subject_name(sk_X509_value(verdict->chain, depth)));
        const rfc3779_set *claims = claims_at(verdict, report->verifier, depth).set;
        int indent = STEP * (top - depth) + 2;

        out_escaped("%*s%s (depth %d) in %s", indent, depth == top ? "" : "`- ", subject, depth,
                    file_at(report, depth));
        out_print("\n");
        draw_holdings(claims, held_at(&verdict->holdings, depth), indent + STEP);
        if (depth == 0 && report->object->signed_object != NULL)
            draw_payload(report->object->signed_object, indent + STEP);
        draw_faults(verdict, depth, indent + STEP);
        free(subject);
    }
}

static json_t *link_to_json(const struct verdict_report *report, int depth)
{
    const struct verdict *verdict = report->verdict;
    char *subject = name_text(X509_get_subject_name(sk_X509_value(verdict->chain, depth)));
    const rfc3779_set *claims = claims_at(verdict, report->verifier, depth).set;
    json_t *link = json_object();
    json_t *inherited = json_array();

    for (struct family_run run = {0}; next_family(claims, &run);)
        if (run.first.inherit)
            json_array_append_new(inherited, to_json_text(run.first.label));
    json_object_set_new(link, "depth", json_integer(depth));
    json_set_text(link, "subject", subject);
    json_set_text(link, "file", file_at(report, depth));
    json_object_set_new(link, "inherits", inherited);
    json_object_set_new(link, "excess", to_json_set(excess_at(&verdict->holdings, depth)));
    free(subject);
    return link;
}

static json_t *problem_to_json(const struct problem *problem, const STACK_OF(X509) *chain)
{
    json_t *json = json_object();
    char *message = problem_message(problem, chain);

    json_object_set_new(json, "depth", json_integer(problem->depth));
    json_set_text(json, "message", message);
    json_set_text(json, "cause", cause_name(problem->cause));
    free(message);
    return json;
}

void report_to_json(const struct verdict_report *report, json_t *json)
{
    const struct verdict *verdict = report->verdict;
    json_t *errors = json_array();
    json_t *chain = json_array();

    for (size_t i = 0; i < verdict->problems.count; i++)
        json_array_append_new(errors, problem_to_json(&verdict->problems.items[i], verdict->chain));
    for (int depth = sk_X509_num(verdict->chain) - 1; depth >= 0; depth--)
        json_array_append_new(chain, link_to_json(report, depth));
    json_object_set_new(json, "errors", errors);
    json_object_set_new(json, "chain", chain);
    json_object_set_new(
        json, "held", to_json_set(verdict_passed(verdict) ? held_at(&verdict->holdings, 0) : NULL));
    json_object_set_new(json, "missing", to_json_set(verdict->missing));
    json_set_text(json, "cause", cause_name(problems_cause(&verdict->problems)));
    json_object_set_new(json, "notes", notes_of(report, true));
    json_object_set_new(json, "signed", signed_object_to_json(report->object->signed_object));
}
