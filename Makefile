# make                  build/tpjoin and build/tpjoin-ta; runs autoconf and configure when needed
# make install          also install-strip, installdirs, installcheck and uninstall; all honour
#                       prefix, DESTDIR and the other variables of the GNU conventions
# make dist             build/tpjoin-VERSION.tar.gz, which needs no autoconf
# make deb              build/tpjoin_VERSION_ARCH.deb
# make check            scripts/test, but installs no package; PARTS holds its arguments
# make release          or asan or tsan: the programs and the test programs, in build/VARIANT/
# make libfuzzer        the fuzz targets for scripts/fuzz, in build/libfuzzer/
# make clean            keeps the configuration; distclean does not
#
# BUILD=DIR builds in DIR and writes nothing elsewhere. V=1 shows the commands.
#
# A configure that runs in another folder leaves a Makefile there, which sets top and includes this
# one. So every path of a source starts with $(top).

top := $(if $(filter file,$(origin top)),$(top))
BUILD = $(if $(top),.,build)
override BUILD := $(patsubst %/,%,$(BUILD))
VERSION := $(shell sed -n 's/.*TPJOIN_VERSION "\(.*\)"/\1/p' $(top)src/cli/version.h)

MAKEFLAGS += --no-builtin-rules
.DELETE_ON_ERROR:
CLEANING = mostlyclean clean distclean maintainer-clean
.PHONY: all install install-strip installdirs installcheck uninstall dist deb check \
	release asan tsan libfuzzer $(CLEANING)

sources = $(patsubst $(top)%,%,$(wildcard $(top)$1))
TA_SOURCES := $(call sources,src/ta/*.c)
UNUSED_CODECS = $(filter-out %/codec_$(CODEC).c,$(call sources,src/csv/codec_*.c))
SHARED_SOURCES = $(filter-out src/cli/main.c $(TA_SOURCES) $(UNUSED_CODECS), \
	$(sort $(call sources,src/*/*.c)))
UNIT_SOURCES := $(call sources,tests/unit/test_*.c)
UNIT_SUPPORT := $(filter-out $(UNIT_SOURCES),$(call sources,tests/unit/*.c))
PROGRAMS := tpjoin $(if $(TA_SOURCES),tpjoin-ta)
UNITS := $(UNIT_SOURCES:tests/unit/%.c=%)
FUZZERS := $(patsubst tests/fuzz/%.c,%,$(call sources,tests/fuzz/fuzz_*.c))

all: $(PROGRAMS:%=$(BUILD)/%)

# ---- Configuration

ifneq ($(filter-out $(CLEANING) check dist,$(or $(MAKECMDGOALS),all)),)
include $(BUILD)/config.mk
endif

# An archive brings its configure along; a clone makes one.
define make_configure
@mkdir -p $(BUILD) && rm -f $(BUILD)/configure
@if command -v autoconf >/dev/null; then \
	out=$$(realpath $(BUILD)) && cd $(top). && autoconf -o "$$out/configure"; \
elif [ -f $(top)configure ]; then cp $(top)configure $(BUILD)/configure; \
else echo 'autoconf is missing; install it, or use scripts/run, which does' >&2; exit 1; fi
endef

# Once a run at most, or a source dated in the future would make this loop.
$(BUILD)/config.mk: $(if $(MAKE_RESTARTS),,$(top)configure.ac $(top)scripts/package/config.mk.in)
	$(make_configure)
	@top=$$(realpath $(top).) && cd $(BUILD) && ./configure --quiet $(CONFIGURE_ARGS) --srcdir="$$top"

# ---- Compiling and linking

# These come after CFLAGS. A fused multiply-add would make p depend on the processor.
REQUIRED = -std=gnu11 -D_GNU_SOURCE -I$(top)src -pthread -ffp-contract=off
WARNINGS = -Wall -Wextra

# tpjoin-faulty replaces these calls at link time, which LTO and _FORTIFY_SOURCE would bypass. So
# the release variant has a second, plain set of objects; the test programs use it and link fast.
WRAPPED = malloc calloc realloc mmap read write pread pwrite pthread_create
WRAPPED += open fsync sync_file_range linkat rename
PLAIN = -fno-lto -U_FORTIFY_SOURCE
SANITIZED = $(PLAIN) -O1 -g -fno-omit-frame-pointer
ASAN = $(SANITIZED) -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_CC = clang

$(BUILD)/release/%: VARIANT = $(PLAIN)
$(BUILD)/release/lto/%.o: VARIANT = $(LTO)
$(PROGRAMS:%=$(BUILD)/release/%): VARIANT = $(LTO)
$(BUILD)/asan/%: VARIANT = $(ASAN)
$(BUILD)/tsan/%: VARIANT = $(SANITIZED) -fsanitize=thread
$(BUILD)/libfuzzer/%: VARIANT = $(ASAN) -fsanitize=fuzzer
$(BUILD)/libfuzzer/%: override CC = $(FUZZ_CC)

announce = @mkdir -p $(@D) $(if $(V)$(findstring s,$(firstword -$(MAKEFLAGS))),,&& echo '  $1 $@')
quietly = $(if $(V),,@)

# The dependencies name their files by $(BUILD) and $(top), as one folder may be built both from
# inside and from the top.
define compile
$(call announce,CC)
$(quietly)$(CC) $(CPPFLAGS) $(WARNINGS) $(CFLAGS) $(REQUIRED) $(VARIANT) -c -o $@ $< \
	-MMD -MP -MF $(@:.o=.deps) -MT '$$(BUILD)/$1/$*.o'
@sed 's,\(^\| \)$(top)\(src\|tests\)/,\1$$(top)\2/,g' $(@:.o=.deps) >$(@:.o=.d) && rm $(@:.o=.deps)
endef

define link
$(call announce,LD)
$(quietly)$(CC) $(CFLAGS) $(REQUIRED) $(VARIANT) $(LDFLAGS) -o $@ $(filter %.o %.a,$^) $1 $(LIBS)
endef

objects = $(patsubst %.c,$1/%.o,$2)

# The objects in $(BUILD)/$1, and a library of them from which a test takes what it needs.
define object_rules
$(BUILD)/$1/%.o: $(top)%.c $(BUILD)/config.mk $(top)Makefile
	$$(call compile,$1)
$(BUILD)/$1/libtpjoin.a: \
		$(call objects,$(BUILD)/$1,$(SHARED_SOURCES) $(filter-out %/main.c,$(TA_SOURCES)))
	$$(call announce,AR)
	$$(quietly)rm -f $$@ && $$(AR) qcs $$@ $$^
-include $(wildcard $(BUILD)/$1/*/*/*.d)
endef

# Variant $1, whose programs come from the objects in $2 and whose tests from those in $3.
define variant_rules
$1: $(addprefix $(BUILD)/$1/,$(PROGRAMS) tpjoin-faulty $(UNITS) $(FUZZERS))
$(BUILD)/$1/tpjoin: $(call objects,$2,src/cli/main.c $(SHARED_SOURCES))
	$$(call link)
$(BUILD)/$1/tpjoin-ta: $(call objects,$2,$(TA_SOURCES) $(SHARED_SOURCES))
	$$(call link)
$(BUILD)/$1/tpjoin-faulty: $(call objects,$3,src/cli/main.c tests/faults/inject.c $(SHARED_SOURCES))
	$$(call link,$$(addprefix -Xlinker --wrap=,$(WRAPPED)))
$(UNITS:%=$(BUILD)/$1/%): $(BUILD)/$1/%: $3/tests/unit/%.o $(call objects,$3,$(UNIT_SUPPORT)) \
		$3/libtpjoin.a
	$$(call link,$$(or $$(CHECK_LIBS),$$(error Check is missing; install it and make distclean)))
$(FUZZERS:%=$(BUILD)/$1/%): $(BUILD)/$1/%: $3/tests/fuzz/%.o $3/tests/fuzz/replay.o $3/libtpjoin.a
	$$(call link)
$(BUILD)/$1/canary: $3/tests/faults/canary.o $3/libtpjoin.a
	$$(call link)
endef

$(foreach folder,release/lto release/obj asan/obj tsan/obj libfuzzer/obj, \
	$(eval $(call object_rules,$(folder))))
$(eval $(call variant_rules,release,$(BUILD)/release/lto,$(BUILD)/release/obj))
$(eval $(call variant_rules,asan,$(BUILD)/asan/obj,$(BUILD)/asan/obj))
$(eval $(call variant_rules,tsan,$(BUILD)/tsan/obj,$(BUILD)/tsan/obj))

$(PROGRAMS:%=$(BUILD)/%): $(BUILD)/%: $(BUILD)/release/%
	$(quietly)cp $< $@.new && mv -f $@.new $@

libfuzzer: $(FUZZERS:%=$(BUILD)/libfuzzer/%)
$(FUZZERS:%=$(BUILD)/libfuzzer/%): $(BUILD)/libfuzzer/%: $(BUILD)/libfuzzer/obj/tests/fuzz/%.o \
		$(BUILD)/libfuzzer/obj/libtpjoin.a
	$(call link)

check:
	NO_INSTALL=1 BUILD=$(if $(top),"$$(realpath --relative-to=$(top) .)",$(BUILD)) \
		$(top)scripts/test $(PARTS)

# ---- Installing and packaging

man1dir = $(mandir)/man1
bashcompletiondir = $(datadir)/bash-completion/completions
zshcompletiondir = $(datadir)/zsh/site-functions

# The command's name after --program-prefix and its kin. The completions must know it too.
installed = $(shell echo tpjoin | sed '$(program_transform_name)')

installdirs:
	umask 022 && mkdir -p "$(DESTDIR)$(bindir)" "$(DESTDIR)$(man1dir)" \
		"$(DESTDIR)$(bashcompletiondir)" "$(DESTDIR)$(zshcompletiondir)"

install: $(BUILD)/tpjoin installdirs
	$(INSTALL_PROGRAM) $(BUILD)/tpjoin "$(DESTDIR)$(bindir)/$(installed)"
	$(INSTALL_DATA) $(top)man/tpjoin.1 "$(DESTDIR)$(man1dir)/$(installed).1"
	$(INSTALL_DATA) $(top)scripts/completion/tpjoin.bash "$(DESTDIR)$(bashcompletiondir)/$(installed)"
	$(INSTALL_DATA) $(top)scripts/completion/_tpjoin "$(DESTDIR)$(zshcompletiondir)/_$(installed)"
	$(if $(filter-out tpjoin,$(installed)),sed -i '/^complete \|^#compdef /s/ tpjoin$$/ $(installed)/' \
		"$(DESTDIR)$(bashcompletiondir)/$(installed)" "$(DESTDIR)$(zshcompletiondir)/_$(installed)")

install-strip: install
	$(STRIP) "$(DESTDIR)$(bindir)/$(installed)"

installcheck:
	"$(DESTDIR)$(bindir)/$(installed)" -k Loc $(top)datasets/a.csv $(top)datasets/b.csv | \
		grep -Fx 'Ann,ZAK,,a1 & !(b3 | b2),5,6,0.084'

uninstall:
	rm -f "$(DESTDIR)$(bindir)/$(installed)" "$(DESTDIR)$(man1dir)/$(installed).1" \
		"$(DESTDIR)$(bashcompletiondir)/$(installed)" "$(DESTDIR)$(zshcompletiondir)/_$(installed)"

dist:
	$(make_configure)
	$(top)scripts/package/dist $(BUILD) $(VERSION)

deb: $(BUILD)/tpjoin
	MAKE="$(MAKE)" $(top)scripts/package/deb $(BUILD) $(VERSION)

mostlyclean clean:
	rm -rf $(addprefix $(BUILD)/,release asan tsan libfuzzer logs tpjoin tpjoin-ta) \
		$(BUILD)/tpjoin-*.tar.gz $(BUILD)/tpjoin_*.deb

distclean maintainer-clean: clean
	rm -f $(addprefix $(BUILD)/,configure config.mk config.log config.status)
	$(if $(top),rm -f Makefile,$(if $(filter build,$(BUILD)),rm -f config.log config.status))
