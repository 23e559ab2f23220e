/* --help, from the table of options. Copies of scripts/recipes/arguments.sh read it: they take each
 * --NAME above "Examples:" for an option, and one under a title "Input..." for an input option. */
#include "cli/help.h"

#include "cli/options.h"

enum { NAME_AND_VALUE_WIDTH = 19 };

static const char *const titles[OPTION_GROUPS] = {
    [GROUP_COMPUTE] = "What to compute (a join needs -k or -e; COL is a name or a number):",
    [GROUP_SUMMARY] = "Summaries of a projection:",
    [GROUP_INPUT] = "Input (for both inputs, or for one as in --r-start and --s-start):",
    [GROUP_OUTPUT] = "Output:",
    [GROUP_RUNNING] = "Running:",
};

static void describe_option(const struct option_entry *entry, struct buffer *out)
{
    char letter[] = {'-', entry->letter, ',', '\0'};
    buffer_printf(out, "  %3s --%s%-*s  %s\n", entry->letter ? letter : "", entry->name,
                  NAME_AND_VALUE_WIDTH - (int)strlen(entry->name), entry->value, entry->help);
}

void help_write(const char *program, struct buffer *out)
{
    buffer_printf(out,
                  "Usage: %s [OPTION]... R S\n"
                  "  or:  %s --set=OP [OPTION]... R S\n"
                  "  or:  %s --project=COLS [OPTION]... R\n"
                  "  or:  %s --check [OPTION]... FILE...\n"
                  "Join two tables whose rows hold for an interval of time, with a probability.\n"
                  "Each input is CSV or TSV, plain or gzip, or a folder of such files;\n"
                  "'-' is standard input.\n"
                  "Each result row has a lineage: a formula over the input rows it rests on.\n",
                  program, program, program, program);
    for (enum option_group group = 0; group < OPTION_GROUPS; group++) {
        buffer_printf(out, "\n%s\n", titles[group]);
        for (enum option_id id = 0; id < OPTIONS; id++)
            if (option_entry(id)->group == group)
                describe_option(option_entry(id), out);
    }
    buffer_printf(out,
                  "\nExamples:\n"
                  "  %s -k Loc a.csv b.csv\n"
                  "      when each row of a.csv has a match in b.csv, and when it has none\n"
                  "  %s -j anti -e \"r.Loc = s.Loc AND Hotel <> 'hotel1'\" a.csv b.csv\n"
                  "      when, and how likely, it has no match other than hotel1\n"
                  "  %s -j inner -k Loc --lineage=weighted a.csv b.csv |\n"
                  "  %s --project=Name -\n"
                  "      when, and how likely, each name has any match\n"
                  "\nExit status: 0 success, 1 bad input or a failure, 2 bad usage.\n"
                  "The full reference is 'man tpjoin'.\n",
                  program, program, program, program);
}
