#include "cli/base/memory.h"
#include "cli/base/nearest.h"
#include "cli/base/output.h"
#include "cli/options/command.h"

#include <jansson.h>
#include <rfc3779/rfc3779.h>

#include <errno.h>
#include <stdio.h>
#include <string.h>

static const struct command *const commands[] = {
    &show_command, &verify_command, &lint_command, &encode_command,
    &diff_command, &doctor_command, NULL};

static void print_help(FILE *out)
{
    fputs("Usage: rfc3779 COMMAND [OPTION]... [PATH]...\n\n"
          "See, check and write the IP addresses and AS numbers in X.509 certificates.\n\n",
          out);
    for (const struct command *const *each = commands; *each != NULL; each++)
        fprintf(out, "  %-8s%s\n", (*each)->name, (*each)->summary);
    fputs("\nExamples:\n"
          "  rfc3779 doctor -config openssl.cnf\n"
          "  rfc3779 show isp.pem\n"
          "  rfc3779 verify -CAfile anchor.pem -untrusted isp.pem router.pem\n"
          "  rfc3779 encode prefixes.txt >> extensions.cnf\n\n"
          "Exit status: 0 good, 1 a negative verdict, 2 bad usage or unreadable input.\n"
          "See also rfc3779 COMMAND -help, rfc3779 -version and the page rfc3779(1).\n",
          out);
}

static enum status run(const struct command *command, char **argv)
{
    struct arguments arguments;
    enum status status = EXIT_GOOD;

    if (!arguments_parse(command, argv, &arguments))
        status = EXIT_TROUBLE;
    else if (option(&arguments, OPT_HELP))
        fputs(command->help, stdout);
    else
        status = command->run(&arguments);
    arguments_clear(&arguments);
    return status;
}

static void complain_of_command(const char *word, const char *name)
{
    struct nearest nearest = {.typed = name};

    for (const struct command *const *each = commands; *each != NULL; each++)
        nearest_consider(&nearest, (*each)->name);
    nearest_consider(&nearest, "help");
    nearest_consider(&nearest, "version");
    if (nearest.word != NULL)
        complain("unknown command %s; did you mean %s?", word, nearest.word);
    else
        complain("unknown command %s; see rfc3779 -help", word);
}

static enum status dispatch(char **argv)
{
    const char *name = option_name(argv[0]) != NULL ? option_name(argv[0]) : argv[0];

    for (const struct command *const *each = commands; *each != NULL; each++)
        if (strcmp(argv[0], (*each)->name) == 0)
            return run(*each, argv + 1);
    if (strcmp(name, "help") == 0) {
        print_help(stdout);
        return EXIT_GOOD;
    }
    if (strcmp(name, "version") == 0) {
        printf("rfc3779 %s (%s)\n", rfc3779_version(), OpenSSL_version(OPENSSL_VERSION));
        return EXIT_GOOD;
    }
    complain_of_command(argv[0], name);
    return EXIT_TROUBLE;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_help(stderr);
        return EXIT_TROUBLE;
    }
    guard_allocators();
    json_object_seed(0); /* Jansson would do it on first use, which may be on several threads */
    enum status status = dispatch(argv + 1);

    if (fflush(stdout) == 0 && !ferror(stdout))
        return (int)status;
    complain("cannot write the output: %s", strerror(errno));
    return EXIT_TROUBLE;
}
