// SPDX-License-Identifier: GPL-2.0-only
/* The command line of epd-replay. */
#include <getopt.h>

#include "replay.h"

enum { EXIT_MATCHES, EXIT_DIFFERS, EXIT_BAD_INPUT };

static const char usage[] =
	"usage: epd-replay [--strict] [--json] [--png FILE] [--set KEY=VALUE]... FILE.trace\n"
	"       epd-replay --list [--json]\n"
	"\n"
	"Plays a bus trace through the virtual panel.\n"
	"  --strict         RES# clears every register, and no violation is tolerated\n"
	"  --json           report in JSON, with the bus's costs and each refresh's registers\n"
	"  --png FILE       save the final glass\n"
	"  --set KEY=VALUE  change the glass or its surroundings (docs/contributing/virtual-panel.md)\n"
	"  --list           print the catalogue of panels\n"
	"\n"
	"Exit status: 0 if every picture matches with no violation, 1 if not, 2 for bad input.\n";

struct options {
	bool strict, json, list;
	const char *png;
	/* Ends with NULL. */
	char **overrides;
};

static int replay(struct trace *trace, const struct options *options)
{
	size_t count = trace->pingpong_any ? 2 : 1, i;
	int status = EXIT_MATCHES;
	struct run runs[2] = {};

	for (i = 0; i < count && status != EXIT_BAD_INPUT; i++) {
		bool pingpong = trace->pingpong_any ? i : trace->config.panel.pingpong;

		if (!play(trace, pingpong, options->strict, &runs[i]))
			status = EXIT_BAD_INPUT;
		else if (!runs[i].ok)
			status = EXIT_DIFFERS;
	}

	if (status == EXIT_BAD_INPUT) {
		fprintf(stderr, "%s\n", trace->error);
	} else {
		if (options->json)
			json_report(trace, runs, count, status == EXIT_MATCHES);
		for (i = 0; i < count && !options->json; i++)
			text_report(trace, &runs[i]);
		/* Of two runs, one that failed is the one worth looking at. */
		if (options->png && !picture_save(&runs[runs[0].ok ? count - 1 : 0], options->png))
			status = EXIT_BAD_INPUT;
	}
	for (i = 0; i < count; i++)
		run_free(&runs[i]);
	return status;
}

static int replay_file(const char *path, const struct options *options)
{
	FILE *file = fopen(path, "r");
	int status = EXIT_BAD_INPUT;
	struct trace trace;

	if (!file) {
		fprintf(stderr, "%s: %s\n", path, strerror(errno));
		return EXIT_BAD_INPUT;
	}
	if (trace_parse(&trace, path, file, options->overrides))
		status = replay(&trace, options);
	else
		fprintf(stderr, "%s\n", trace.error);
	trace_free(&trace);
	fclose(file);
	return status;
}

static int run_command(int argc, char **argv, struct options *options)
{
	static const struct option known[] = {
		{ "help", no_argument, NULL, 'h' },
		{ "json", no_argument, NULL, 'j' },
		{ "list", no_argument, NULL, 'l' },
		{ "png", required_argument, NULL, 'p' },
		{ "set", required_argument, NULL, 'k' },
		{ "strict", no_argument, NULL, 's' },
		{ }
	};
	char **override = options->overrides;
	int option;

	while ((option = getopt_long(argc, argv, "h", known, NULL)) != -1 && option != '?') {
		if (option == 'h') {
			fputs(usage, stdout);
			return EXIT_MATCHES;
		}
		options->json |= option == 'j';
		options->list |= option == 'l';
		options->strict |= option == 's';
		if (option == 'p')
			options->png = optarg;
		else if (option == 'k')
			*override++ = optarg;
	}
	if (option == '?' || argc - optind != !options->list) {
		fputs(usage, stderr);
		return EXIT_BAD_INPUT;
	}

	if (!options->list)
		return replay_file(argv[optind], options);
	if (options->json)
		json_catalog();
	else
		text_catalog();
	return EXIT_MATCHES;
}

int main(int argc, char **argv)
{
	struct options options = { .overrides = checked(calloc(argc + 1, sizeof(char *))) };
	int status = run_command(argc, argv, &options);

	free(options.overrides);
	if (fflush(stdout) || ferror(stdout)) {
		perror("epd-replay: standard output");
		return EXIT_BAD_INPUT;
	}
	return status;
}
