AC_PREREQ([2.69])
AC_INIT([pend], [1.0])
AC_CONFIG_SRCDIR([lib/algebra/poly.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
AC_OPENMP
AC_CHECK_PROG([BISON], [bison], [bison])
AC_CHECK_PROG([RE2C], [re2c], [re2c])
dnl The system's Python comes first, since the packaged SymPy and mpmath belong to it.
AC_ARG_VAR([PYTHON], [Python 3.10 or later, for the tests and benchmarks])
AC_PATH_PROG([PYTHON], [python3], [python3], [/usr/bin$PATH_SEPARATOR$PATH])

dnl PEND_LIBRARY(library, function, header, Debian package)
AC_DEFUN([PEND_LIBRARY], [
  AC_CHECK_HEADER([$3], [], [AC_MSG_ERROR([$3 is missing: install the package $4])])
  AC_SEARCH_LIBS([$2], [$1], [], [AC_MSG_ERROR([lib$1 is missing: install the package $4])])])
AC_SEARCH_LIBS([cos], [m])
PEND_LIBRARY([gmp], [__gmpz_init], [gmp.h], [libgmp-dev])
PEND_LIBRARY([mpfr], [mpfr_init2], [mpfr.h], [libmpfr-dev])
PEND_LIBRARY([gslcblas], [cblas_dgemm], [gsl/gsl_cblas.h], [libgsl-dev])
PEND_LIBRARY([gsl], [gsl_rng_alloc], [gsl/gsl_rng.h], [libgsl-dev])
PEND_LIBRARY([readline], [readline], [readline/readline.h], [libreadline-dev])
PKG_CHECK_MODULES([CHECK], [check], [], [AC_MSG_WARN([make check needs the package check])])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
