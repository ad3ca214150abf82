AM_CPPFLAGS = -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -I$(srcdir)/lib -I$(srcdir)/src
# .ci/run sets WERROR to -Werror.
WARNINGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes $(WERROR)
AM_CFLAGS = -std=c11 -pthread $(WARNINGS) $(OPENMP_CFLAGS)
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
AM_CPPFLAGS += $(CHECK_CFLAGS)
$(tests_unit_libmain_a_OBJECTS): | require-check
require-check:
	@test -n "$(CHECK_LIBS)" || { echo "The tests need the packages check and pkg-config:" \
	  "install them, and run configure again." >&2; exit 1; }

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

# The manual and the examples keep their places, so that the links between them hold.
documents = cd $(srcdir) && find README.md doc examples -type f ! -name pend.1 ! -name '*~'

install-data-local:
	@echo " installing the manual and the examples in '$(DESTDIR)$(docdir)'"
	@($(documents)) | while read -r file; do \
	  $(MKDIR_P) "$(DESTDIR)$(docdir)/$$(dirname "$$file")" && \
	  $(INSTALL_DATA) "$(srcdir)/$$file" "$(DESTDIR)$(docdir)/$$file" || exit 1; \
	done

uninstall-local:
	($(documents)) | while read -r file; do rm -f "$(DESTDIR)$(docdir)/$$file"; done

dist-hook:
	chmod -R u+w "$(distdir)"
	find "$(distdir)" -name __pycache__ -prune -exec rm -r {} + -o -name '*~' -exec rm {} +

.PHONY: bench require-check
