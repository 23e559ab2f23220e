dnl Finds the compiler and the libraries, and writes config.mk for the Makefile.
AC_PREREQ([2.69])
AC_INIT([tpjoin], m4_esyscmd_s([sed -n 's/.*TPJOIN_VERSION "\(.*\)"/\1/p' src/cli/version.h]))
AC_CONFIG_SRCDIR([src/cli/version.h])

AC_PROG_CC
AC_CHECK_TOOL([AR], [ar], [ar])
AC_CHECK_TOOL([STRIP], [strip], [strip])

AC_ARG_PROGRAM
dnl AC_PROG_INSTALL would want an install-sh, which no Linux needs.
AC_ARG_VAR([INSTALL], [the command that installs a file])
AC_SUBST([INSTALL], ["${INSTALL:-install}"])
AC_SUBST([INSTALL_PROGRAM], ["${INSTALL_PROGRAM:-\$(INSTALL) -m 755}"])
AC_SUBST([INSTALL_DATA], ["${INSTALL_DATA:-\$(INSTALL) -m 644}"])

dnl TPJOIN_REQUIRE(WHAT, PROLOGUE, BODY, WAY-OUT): stops unless the program links.
AC_DEFUN([TPJOIN_REQUIRE],
  [AC_MSG_CHECKING([for $1])
   AC_LINK_IFELSE([AC_LANG_PROGRAM([$2], [$3])],
     [AC_MSG_RESULT([yes])],
     [AC_MSG_RESULT([no])
      AC_MSG_ERROR([cannot build without $1; $4])])])

given_cflags=$CFLAGS
CFLAGS="$CFLAGS -std=gnu11 -D_GNU_SOURCE -pthread -ffp-contract=off"

TPJOIN_REQUIRE([C11 with GNU extensions], [[#include <stdatomic.h>]],
  [[atomic_int n = 0; int sum; return __builtin_add_overflow(atomic_load(&n), 1, &sum);]],
  [install gcc or clang])
TPJOIN_REQUIRE([__int128], [],
  [[volatile unsigned __int128 n = 7; return (int)(n * n / (n + 1));]],
  [use gcc or clang for a 64-bit processor])
TPJOIN_REQUIRE([POSIX threads], [[#include <pthread.h>
static void *run(void *nothing) { return nothing; }]],
  [[pthread_t thread; return pthread_create(&thread, 0, run, 0);]],
  [install libc6-dev (Debian) or glibc-devel (Fedora)])
AC_SEARCH_LIBS([iconv_open], [iconv])
TPJOIN_REQUIRE([iconv], [[#include <iconv.h>]],
  [[return iconv_close(iconv_open("UTF-8", "UTF-16"));]],
  [install libc6-dev (Debian) or glibc-devel (Fedora)])
AC_SEARCH_LIBS([log], [m])
LIBS="-lz $LIBS"
TPJOIN_REQUIRE([zlib], [[#include <zlib.h>]],
  [[z_stream stream = {0}; return inflateInit2(&stream, 31);]],
  [install zlib1g-dev (Debian) or zlib-devel (Fedora)])
LIBS="-lcsv $LIBS"
TPJOIN_REQUIRE([libcsv], [[#include <csv.h>]],
  [[struct csv_parser parser; return csv_init(&parser, CSV_STRICT | CSV_STRICT_FINI);]],
  [install libcsv-dev (Debian) or libcsv-devel (Fedora)])
LIBS="-lutf8proc $LIBS"
TPJOIN_REQUIRE([libutf8proc], [[#include <utf8proc.h>]],
  [[return utf8proc_category(65) != UTF8PROC_CATEGORY_LU;]],
  [install libutf8proc-dev (Debian) or utf8proc-devel (Fedora)])

dnl CODEC chooses among src/csv/codec_*.c. Either way zlib is needed.
AC_ARG_WITH([isal], [AS_HELP_STRING([--without-isal], [use zlib alone for gzip, which is slower])])
AC_SUBST([CODEC], [zlib])
AC_MSG_CHECKING([for ISA-L])
AS_IF([test "$with_isal" != no],
  [plain_libs=$LIBS
   LIBS="-lisal $LIBS"
   AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>]], [[static struct inflate_state state;
state.crc_flag = ISAL_GZIP_NO_HDR_VER;
return isal_inflate(&state) + (int)crc32_gzip_refl(0, 0, 0);]])],
     [CODEC=isal], [LIBS=$plain_libs])])
AS_IF([test "$CODEC" = isal], [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   way_out='install libisal-dev (Debian) or isa-l-devel (Fedora)'
   AS_CASE([$with_isal],
     [no], [],
     [''], [AC_MSG_WARN([without ISA-L, gzip will be slower; $way_out])],
     [AC_MSG_ERROR([--with-isal needs ISA-L; $way_out])])])

dnl AVX2 code is compiled one function at a time and chosen at run time, never by -march.
TPJOIN_REQUIRE([the AVX2 target attribute (on x86-64)], [[#ifdef __x86_64__
#include <immintrin.h>
__attribute__((target("avx2"))) static int mask(char c)
{ return _mm256_movemask_epi8(_mm256_set1_epi8(c)); }
#endif]], [[#ifdef __x86_64__
return __builtin_cpu_supports("avx2") && mask(1);
#endif]],
  [install a newer gcc or clang])

AC_ARG_ENABLE([lto], [AS_HELP_STRING([--disable-lto], [do not optimise across files])])
AC_MSG_CHECKING([for link-time optimisation])
plain_cflags=$CFLAGS
AC_SUBST([LTO], [])
AS_IF([test "$enable_lto" != no],
  [for flag in -flto=auto -flto; do
     CFLAGS="$plain_cflags -Werror $flag"
     AC_LINK_IFELSE([AC_LANG_PROGRAM([], [])], [LTO=$flag; break])
   done])
AC_MSG_RESULT([${LTO:-no}])
AS_IF([test -z "$LTO" && test "$enable_lto" != no],
  [AC_MSG_WARN([$CC cannot optimise across files, so tpjoin will be slower])])
CFLAGS=$plain_cflags

dnl Only the unit tests need Check. Debian's is a static library with dependencies of its own.
AC_MSG_CHECKING([for Check])
product_libs=$LIBS
AC_SUBST([CHECK_LIBS], [])
for libs in "$(pkg-config --libs check 2>/dev/null)" "-lcheck" "-lcheck_pic -lsubunit -lrt"; do
  LIBS="$libs $product_libs"
  AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <check.h>]],
                   [[srunner_run_all(srunner_create(suite_create("s")), CK_ENV);]])],
    [CHECK_LIBS=$libs; break])
done
AC_MSG_RESULT([${CHECK_LIBS:-no; for the unit tests, install check (Debian) or check-devel (Fedora)}])
LIBS=$product_libs
CFLAGS=$given_cflags

dnl `./configure` prepares the default folder, build/. The Makefile runs a copy of it inside
dnl $(BUILD). Anywhere else it prepares the current folder, which then needs a Makefile.
AC_SUBST([CONFIGURE_ARGS], [$ac_configure_args])
AS_IF([test -f configure.ac],
  [AC_CONFIG_FILES([build/config.mk:scripts/package/config.mk.in])],
  [AC_CONFIG_FILES([config.mk:scripts/package/config.mk.in])])
AS_IF([test ! -f configure.ac && test ! "$[0]" -ef configure],
  [AC_SUBST([TOP], [$(realpath --relative-to=. "$srcdir")])
   AS_CASE([$TOP], [*[[!-+./_~@[:alnum:]]]*],
     [AC_MSG_ERROR([make cannot take the path '$TOP'; build in a folder inside the sources])])
   AC_CONFIG_FILES([Makefile:scripts/package/Makefile.in])])
AC_OUTPUT
