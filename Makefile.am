AM_CPPFLAGS = -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -I$(srcdir)/lib -I$(srcdir)/src
AM_CFLAGS = -std=c11 -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes $(OPENMP_CFLAGS)
ARFLAGS = cr

# libpend is the engine; libfront is the language over it. Neither is installed.
noinst_LIBRARIES = libpend.a libfront.a
libpend_a_SOURCES =
libfront_a_SOURCES =
bin_PROGRAMS =

# Each unit test is one C file, linked with the shared main.
check_LIBRARIES = tests/unit/libmain.a
tests_unit_libmain_a_SOURCES = tests/unit/main.c tests/unit/unit.h
LDADD = tests/unit/libmain.a libfront.a libpend.a $(CHECK_LIBS)
check_PROGRAMS =

BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = bootstrap README.md doc examples
EXTRA_DIST += tests/run.py tests/runner tests/scripts tests/peers tests/bench

include parts/core.am
include parts/engine.am
include parts/lab.am
include parts/motion.am
include parts/program.am
include parts/quantum.am
include parts/structure.am
include parts/verify.am

# ONLY picks tests by words in their names: make check ONLY="series doc/"
check-local:
	@PEND=pend$(EXEEXT) $(PYTHON) -B $(srcdir)/tests/run.py --all --only="$(ONLY)" $(check_PROGRAMS)

# ROWS picks benchmarks by words in their names: make bench ROWS="psi startup"
bench: all
	@PEND=pend$(EXEEXT) CC="$(CC)" $(PYTHON) -B $(srcdir)/tests/bench/run.py $(ROWS)
.PHONY: bench
