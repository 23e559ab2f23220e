#include "cli/program.h"
#include "driver/driver.h"

int main(int argc, char **argv)
{
    return program_main(&(struct program){"tpjoin", job_run}, argc, argv);
}
