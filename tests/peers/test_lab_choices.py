"""Where the headings are missing, false or ambiguous, the data choose the reading.

All the motion is simulated, in test_lab_files.py or here.
"""

import math
import random
import re
import unittest

from test_lab_files import (OTHER, RATE, SWING, T0, bob, comma, deg, period, periods, run, swing,
                            table)

NOISE = random.Random(2)


def noise(size):
    return NOISE.gauss(0, size)


def point(a):
    return "{:.1f},{:.1f}".format(*bob(a, 4000))


def polar(a, above):
    """x, y and the angle about an origin that is so many radii above the pivot."""
    x, y = math.sin(a), -math.cos(a) - above
    return f"{x:.5f},{y:.5f},{math.atan2(x, -y):.5f}"


def sensors(a, w, pattern, g=9.81):
    push = g * (math.cos(a) + w * w / 48.7)
    return (
        pattern.format(noise(0.01 * g), push, 0.02 * g * math.sin(a)),
        pattern.format(0.8 * w, noise(0.002), -0.6 * w),
    )


def handled_gyroscope(seed):
    """Three releases, each about its own axis, and far more motion by hand between them."""
    draw, rows = random.Random(seed), []
    for release in (SWING, OTHER, SWING, []):
        spin, push = [0, 0, 0], [0, 0, 0]
        for _ in range(15 * RATE):
            push = [0.88 * x + draw.gauss(0, 2) for x in push]
            spin = [x + 0.16 * (y - x) for x, y in zip(spin, push)]
            rows.append(spin)
        turn = draw.uniform(0, 3)
        rows += [[0, 0, 0]] * 20 + [
            [w * math.cos(turn), w * math.sin(turn), 0] for *_, w in release
        ]
    return "t,wx,wy,wz\n" + "".join(
        f"{i / RATE:.2f}," + ",".join(f"{x + 0.01 + draw.gauss(0, 0.002):.4f}" for x in row) + "\n"
        for i, row in enumerate(rows)
    )


def frames(step, header=""):
    return table(header, lambda t, a, w: f"{round(t * RATE) * step} {deg(a):.2f}")


def trace(header, pattern, rows=SWING):
    """The time {t}; the angle {a} and velocity {w}, or {A} and {W} in degrees; the bob's {x} and
    {y} in pixels, or both as {p}; and noise {n}."""
    def row(t, a, w):
        x, y = bob(a, 4000)
        return pattern.format(t=f"{t:.2f}", a=f"{a:.4f}", w=f"{w:.4f}", A=f"{deg(a):.2f}",
                              W=f"{deg(w):.2f}", x=x, y=y, p=point(a), n=noise(1))
    return table(header, row, rows)


def timed(header, cells, rows=SWING):
    """The time and a comma, then the cells for an angle and its velocity."""
    return table(header, lambda t, a, w: f"{t:.2f},{cells(a, w)}", rows)


def lengths(header, row):
    return header + "".join(
        row(k / 10, 2 * math.pi * math.sqrt(k / 98.1)) + "\n" for k in range(2, 11))


def on_its_side(text):
    return "".join(",".join(cells) + "\n"
                   for cells in zip(*(line.split(",") for line in text.splitlines())))


AXES, LIST = "{:.3f},{:.3f},{:.3f}", "[{:.3f}, {:.3f}, {:.3f}]"

# name: contents or (contents, options), and what pend must say of its choice
TRACES = {
    "t, x, y": (trace("", "{t},{p}"), "column 2 and column 3"),
    "y, x, t": (trace("", "{y:.1f} {x:.1f} {t}"), "position"),
    "frame, t, x, y, radius": (
        table("", lambda t, a, w: f"{2 * t * RATE:.0f},{t:.2f},{point(a)},{9 + noise(1):.1f}"),
        "time from column 2, position from column 3 and column 4"),
    "two runs of t, x, y": (
        "".join(f"{t:.2f},{point(a)},{t:.2f},{point(b[1])}\n"
                for (t, a, _), b in zip(SWING, OTHER)),
        "2 runs"),
    "an arc like the law of periods": (
        timed("", lambda a, w: f"{3 * math.sin(a):.3f},{6 - 3 * math.cos(a):.3f}", SWING[::2]),
        "position from"),
    "numbered columns": (trace("col1,col2,col3\n", "{t},{p}"), "col3"),
    "t, angle, velocity": (trace("", "{t} {a} {w}"), "angle from column 2; passing over"),
    "t, velocity, angle": (trace("", "{t} {W} {A}"), "angle from column 3"),
    "t, degrees, radians": (trace("", "{t} {A} {a}"), "angle from column 2"),
    "t, noise, angle": (trace("", "{t} {n:.2f} {a}"), "column 2 (no pendulum"),
    "a velocity alone": (trace("", "{t} {w}"), "velocity from column 2"),
    "three velocities": (
        timed("", lambda a, w: sensors(a, w, AXES)[1]), "velocity from column 2, column 3 and"),
    "theta about a false origin": (
        timed("t,x,y,theta\n", lambda a, w: f"{point(a)},{math.atan2(*bob(a)):.4f}"),
        '"theta" (it is measured about the origin'),
    "theta about an origin near the pivot": (
        timed("t,x,y,theta (rad)\n", lambda a, w: polar(a, 0.3)), 'position from "x" and "y"'),
    "theta about the pivot": (
        timed("t,x,y,theta (rad)\n", lambda a, w: polar(a, 0)), 'angle from "theta (rad)"'),
    "a sensor beside a stretched picture": (
        timed("t,x,y,theta (rad)\n",
              lambda a, w: f"{1.2 * math.sin(a):.5f},{-math.cos(a):.5f},{a:.4f}"),
        'angle from "theta (rad)"'),
    "figures in the headings, between blanks": (
        trace("time 1   angle 1 (deg)\n", "{t}   {A}"), '"angle 1 (deg)"'),
    "settings with figures": (trace("Trial 1   angle 57\n", "{t}   {A}"), "angle from column 2"),
    "a metre of string": (
        timed("", lambda a, w: f"{math.sin(a):.4f},{-math.cos(a):.4f},{noise(0.1):.3f}"),
        "position"),
    "t, angle, x, y": (trace("", "{t},{a},{p}"), "3 and column 4"),
    "the axes of a plot": (trace("x y dx dy\n", "{t}\t{A}\t0.01\t0.5"), 'time from "x"'),
    "exchanged headings": (trace("angle (deg),time (s)\n", "{t},{A}"), 'time from "angle (deg)"'),
    "shifted headings": (trace("x,y,z\n", "{t},{p}"), '"y" and "z"'),
    "theta of zeros": (trace("time,x,y,theta\n", "{t},{p},0.0"), '"theta" (it never'),
    "theta of noise": (trace("t,theta,omega\n", "{t},{n:.3f},{w}"), '"theta" (no pendulum'),
    "roll and pitch": (timed("t,roll,pitch\n", lambda a, w: f"{a / 9:.3f},{a:.4f}"), 'over "roll"'),
    "x, y and z in metres": (
        timed("t,x (m),y (m),z (m)\n",
              lambda a, w: f"{bob(a)[0]:.5f},{noise(1e-4):.5f},{bob(a)[1]:.5f}"),
        '"x (m)" and "z (m)"'),
    "a clock that jumps": (
        table("time (s),elapsed,angle\n",
              lambda t, a, w: f"{t - 0.1 * (t > 5):.2f},{t:.2f},{a:.4f}"),
        '"time (s)"'),
    "quoted pairs": (
        trace("position,time,acceleration\n", '"({p})",{t},{a}'), '"position x" and "position y"'),
    "pairs between blank lines": (trace("t,bob\n", '{t},"({p})"\n'), '"bob x"'),
    "bare pairs": (trace("t,(x, y)\n", "{t},({p})"), "position"),
    "NumPy's pairs": (trace("t\tcentre\n", "{t}\t[{x:7.1f} {y:7.1f}]"), "centre"),
    "NumPy's numbers": (
        re.sub(r"(?m)^3\.00,.*", "3.00,None",
               trace("t,bob\n", '{t},"(np.float64({x:.1f}), np.float64({y:.1f}))"')),
        "bob y"),
    "tuples under their headings": (trace("t, angle\n", "({t}, {a})"), 'angle from "angle"'),
    "one list of tuples": (str([(round(t, 2), round(a, 4)) for t, a, _ in SWING]), "column 2"),
    "lists": (
        table("time; acceleration (m/s²); gyro (rad/s)\n",
              lambda t, a, w: f"{t:.2f}; " + "; ".join(sensors(a, w, LIST))),
        '"gyro x (rad/s)", "gyro y'),
    "lists without headings": (
        (table("", lambda t, a, w: "; ".join(sensors(a, w, LIST))), "rate = 50"),
        "velocity from column 4, column 5 and column 6"),
    "lists in JSON": (
        table("", lambda t, a, w: '{{"t": {:.2f}, "acc": {}, "gyro": {}}}'.format(
            t, *sensors(a, w, LIST))),
        '"gyro z"'),
    "six axes in g": (
        timed("", lambda a, w: ",".join(sensors(a, w, AXES, 0.95)[::-1])),
        "velocity from column 2"),
    "accounts are no pairs": (
        comma(re.sub(r"-(.*)", r"(\1)", trace("t;angle\n", "{t};{a}"))), 'angle from "angle"'),
    "every tenth frame": ((frames(10), "rate = 500"), "time from column 1"),
    "a clock beside the rate": ((frames(20), "rate = 50"), "time from the rate"),
    "milliseconds headed as seconds": (frames(20, "time(s) angle\n"), "only in milliseconds"),
    "seconds headed as milliseconds": (trace("t (ms),angle\n", "{t},{a}"), "only in seconds"),
    "radians headed as degrees": (trace("t,angle (deg)\n", "{t},{a}"), "read in radians"),
    "degrees headed as radians": (trace("t,angle (rad)\n", "{t},{A}"), "read in degrees"),
    "a rule under unknown words": (
        trace("| aeg | nurk |\n|:-:|---|\n", "| {t} | {a} |"), 'angle from "nurk"'),
    "a rule above the units": (trace("t\tangle\n=\t=\ns\tdeg\n", "{t}\t{A}"), '"angle (deg)"'),
    "figures in the headings, between tabs": (trace("t 1\tangle 1\n", "{t}\t{a}"), '"angle 1"'),
    **{f"a handled gyroscope, {k}": (handled_gyroscope(k), "3 releases") for k in range(3)},
}

TABLES = {
    "first, second and third": (
        periods("Ideal Angle,Measured Angle,1st Period,2nd Period,3rd Period\n",
                lambda a, p: f"{a + 5},{a},{p + 0.002:.4f},{p:.4f},{p - 0.002:.4f}"),
        'amplitude from "Measured Angle"; passing over "Ideal Angle"'),
    "in words": (
        periods("angle,actual angle,first period,second period\n",
                lambda a, p: f"{a + 5},{a},{p + 0.002:.4f},{p - 0.002:.4f}"),
        "2 runs"),
    "trials between tabs": (
        periods("angle\tTrial 1\tTrial 2\n", lambda a, p: f"{a}\t{p:.4f}\t{p:.4f}"), '"Trial 1"'),
    "trials between tabs, and a note": (
        periods("angle\tTrial 1\tTrial 2\n",
                lambda a, p: f"{a}\t{p:.4f}\t{p:.4f}" + "\tagain" * (a == 30)),
        '"Trial 1"'),
    **{f"trials between {len(gap)} blanks": (
        periods(gap.join(["angle", "Trial 1", "Trial 2\n"]),
                lambda a, p: gap.join([str(a), f"{p:.4f}", f"{p:.4f}"])),
        '"Trial 1"') for gap in (" ", "   ")},
    **{f"uncertainties, as {row}": (
        (periods(f"angle{gap}T (ms)\n", lambda a, p: row.format(a, 10000 * p)), "swings = 10"),
        "8 periods") for gap, row in ((",", "{}±1,{:.0f}±10"), (",", "{} ± 1,{:.0f}"),
                                      (";", "{}±1,5;{:.0f}±10,5"), (" ", "{}±1,5 {:.0f}±2,5"))},
    "the length of the arc": (
        periods("angle,arc length,T\n", lambda a, p: f"{a},{a / 3:.1f},{p:.4f}"),
        "amplitude from 10.0"),
    "T under a title": (
        periods("# each T is the time of ten swings\nangle,T\n", lambda a, p: f"{a},{10 * p:.3f}"),
        "time of 10 periods"),
    "laps": (
        periods("angle,1st period,2nd period\n", lambda a, p: f"{a},{p:.4f},{2 * p:.4f}"),
        'passing over "2nd period"'),
    "T beside the period": (
        periods("angle,T (s),Period (s)\n", lambda a, p: f"{a},{3 * p:.4f},{p:.4f}"),
        'over "T (s)"'),
    "T beside a count": (
        periods("angle,oscillations,T (s)\n", lambda a, p: f"{a},5,{5 * p:.4f}"), "dividing"),
    "T with a count that changes": (
        periods("angle,swings,T\n", lambda a, p: f"{a},{1 + a % 3},{(1 + a % 3) * p:.4f}"),
        'from "T"'),
    "no headings": (periods("", lambda a, p: f"{p:.4f} {a}"), "amplitude from column 2"),
    "the axes of a plot": (
        periods("x y dx dy\n", lambda a, p: f"{math.radians(a):.4f} {p:.4f} 0.01 0.02"),
        'period from "y", amplitude from "x"'),
    "radians headed as degrees": (
        periods("angle (deg),T\n", lambda a, p: f"{math.radians(a):.4f},{p:.4f}"),
        "read in radians"),
    "distances without a unit": (
        (periods("amplitude,T\n", lambda a, p: f"{99 * math.sin(math.radians(a)):.3f},{p:.4f}"),
         "length = 99"),
        "for distances"),
}


def against_length(header, pattern="{m},{p:.4f}"):
    """The length {m}, or {cm} in centimetres; the period {p}, or {p10} for ten of them."""
    return lengths(header, lambda x, p: pattern.format(m=x, cm=round(100 * x), p=p, p10=10 * p))


LENGTHS = {
    "centimetres": against_length("length (cm),period (s),error (s)\n", "{cm},{p:.4f},0.02"),
    "symbols": comma(against_length("T/s;L/m\n", "{p:.4f};{m}")),
    "inches": lengths("String length (in),Period\n", lambda x, p: f"{x / 0.0254:.3f},{p:.4f}"),
    "in metres": against_length("Fadenlänge in m,Zeit für 10 Schwingungen\n", "{m},{p10:.3f}"),
    "no unit": against_length("length,period\n", "{cm}0,{p:.4f}"),
    "a false unit": against_length("length (m),period\n", "{cm},{p:.4f}"),
    "units in cells": against_length("l,T\n", "{cm} cm,{p:.4f} s"),
    "trials": (
        lengths("Length,1st run (second),2nd Run (second)\n(m),,\n",
                lambda x, p: f"{x},{20 * p + 0.1:.2f},{20 * p - 0.1:.2f}"),
        "swings = 20"),
    "worked out": lengths(
        "n,L (m),sqrt(L),t10 (s),T (s),T^2,log T,g\n",
        lambda x, p: f"{10 * x:.0f},{x},{x ** 0.5:.3f},{10 * p:.2f},{p:.4f},{p * p:.3f},"
                     f"{math.log(p):.3f},{9.8 + x / 99:.3f}"),
    "squares": lengths("L (m),T² (s²)\n", lambda x, p: f"{x},{p * p:.4f}"),
    "differences": lengths("l/m,Q,Δt/s,N\n", lambda x, p: f"{x},{90 * p:.1f},{10 * p:.3f},10"),
    "a count": against_length("length (m),N,time (s)\n", "{m},10,{p10:.3f}"),
    "with angles": lengths(
        "mass,length,angle,period\n", lambda x, p: f"50,{x},{1 + x:.1f}°,{p:.4f}"),
    "merged cells": against_length(
        "length (m),trial,period\n", "{m},1,{p:.4f}\n,2,{p:.4f}\n,3,{p:.4f}"),
    "no headings": against_length("", "{cm} {p:.4f}"),
    "an unknown word": against_length("pikkus,periood\n"),
    "an unknown word, and t10": against_length("pikkus,t10 (s)\n", "{m},{p10:.3f}"),
    "a length, and y": against_length("L (m),y\n"),
    "a distance": against_length("d (cm),T (s)\n", "{cm},{p:.4f}"),
    "on its side": on_its_side(against_length("L (m),T (s)\n")),
    "by option": (
        lengths("a,b\n", lambda x, p: f"{x / 0.3048:.4f},{2 * p:.4f}"),
        'lengths = "a", period = 2, length_unit = "ft", swings = 2'),
}


class Choices(unittest.TestCase):
    def test_the_reading_in_which_a_pendulum_swings_is_taken_and_named(self):
        for name, (case, words) in [*TRACES.items(), *TABLES.items()]:
            with self.subTest(name):
                done = run(case, "\nstatus\nfit; print fitted.T0, fitted.c[1]")
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertIn(words, done.stderr + done.stdout)
                found, c1 = map(float, done.stdout.split()[-2:])
                self.assertAlmostEqual(found, T0, delta=4e-4)
                self.assertAlmostEqual(c1, 0.25, delta=0.015)

    def test_a_table_of_lengths_loads_in_metres_and_seconds(self):
        for name, case in LENGTHS.items():
            with self.subTest(name):
                done = run(case, "status\nprint cycles()[1][2]")
                self.assertIn("length from 0.2 to 1 m", done.stdout, done.stderr)
                self.assertAlmostEqual(float(done.stdout.split()[-1]), 0.8971, delta=0.006)

    def test_every_timing_of_a_length_counts(self):
        for name, count in (("trials", 18), ("merged cells", 27)):
            done = run(LENGTHS[name], "print length(cycles())")
            self.assertEqual(done.stdout, f"{count}\n")
            self.assertNotIn("no unit", done.stderr)

    def test_wide_swings_of_one_period_are_radians_with_a_warning(self):
        done = run(timed("", lambda a, w: f"{deg(a):.4f}", swing(0.045)), "status")
        self.assertIn("angle in radians", done.stdout)
        self.assertRegex(done.stderr, 'warning: .*unit = "deg"')

    def test_a_fast_swing_in_even_milliseconds_loads_with_a_warning(self):
        done = run(frames(3), "status")
        self.assertIn("time in milliseconds", done.stdout)
        self.assertRegex(done.stderr, "warning: .*count frames")

    def test_a_given_length_is_not_overruled_by_the_arc(self):
        done = run((trace("t,x,y\n", "{t},{p}"), "length = 40000"), "status")
        self.assertIn('position from "x"\n', done.stdout)

    def test_the_period_of_a_long_pendulum_is_not_divided_by_a_count(self):
        done = run("angle,N,T\n10,10,3.5\n20,10,3.52\n30,10,3.55\n", "print cycles()[1][2]")
        self.assertEqual(done.stdout, "3.5\n")

    def test_six_bare_axes_of_a_wide_swing_are_two_sensors(self):
        wide = timed("", lambda a, w: ",".join(sensors(a, w, AXES)), swing(2.2))
        self.assertIn("velocity from column 5, column 6 and column 7", run(wide, "status").stdout)

    def test_equal_repeats_of_two_lengths_give_no_exponent(self):
        for short in "1.41", "1.42", "1.45":
            done = run("L (m),T (s)\n" + f"0.5,{short}\n1,2.03\n" * 3, "fit; print fitted")
            self.assertEqual((done.returncode, done.stderr), (0, ""))
            self.assertNotIn("exponent", done.stdout)

    def test_a_narrow_range_keeps_a_coefficient_that_bears_the_theory_out(self):
        def narrow(drift):
            rows = "".join(f"{70 + k / 2},{period(70 + k / 2) + drift * k + 1e-5 * (-1) ** k}\n"
                           for k in range(10))
            return run("angle (deg),T\n" + rows, "fit; print length(fitted.c)").stdout
        self.assertNotEqual(narrow(0), "0\n")
        self.assertEqual(narrow(1e-3), "0\n")

    def test_a_true_heading_of_degrees_stands(self):
        small = timed("t,angle (deg)\n", lambda a, w: f"{deg(a):.5f}", swing(0.01))
        done = run(small, "status")
        self.assertIn("to 0.5 degrees", done.stdout)
        self.assertEqual(done.stderr, "")

    def test_a_long_bare_timing_is_questioned(self):
        for count, kind in ((3, "note"), (4, "warning")):
            done = run(periods("angle,T\n", lambda a, p: f"{a},{count * p:.3f}"), "")
            self.assertRegex(done.stderr, kind + ": .*swings = N")

    def test_what_obeys_no_law_of_the_pendulum_is_not_guessed_at(self):
        masses = "".join(f"{10 * k},{period(5) + noise(0.003):.3f}\n" for k in range(1, 12))
        accelerometer = timed("", lambda a, w: sensors(a, w, AXES)[0])
        for contents, words in (
            (masses, "if it is a table"),
            (accelerometer, "acceleration"),
            (table("t,x,y\n", lambda t, a, w: f"{t},{a}," if w > 0 else f"{t},,{a}"), "no oscil"),
            (trace("", "{t},{p}", SWING[:75]), "too few cycles"),
        ):
            with self.subTest(words):
                self.assertRegex(run(contents).stderr, "error: .*" + words)

    def test_repeated_timings_are_no_amplitudes(self):
        repeats = periods("", lambda a, p: f"{2.4 * p:.4f},{2.4 * p + 0.001:.4f},{a}")
        self.assertIn("16 periods, amplitude from 10.0 to 80.0", run(repeats, "status").stdout)

    def test_a_trial_whose_timings_are_all_equal_counts(self):
        for names, count in ("Trial 1,Trial 2", 6), ("T1,T2", 6), ("T0,T", 3):
            done = run(f"angle,{names}\n10,1.5,1.5\n20,1.5,1.5\n30,1.5,1.6\n", "status")
            self.assertIn(f"{count} periods", done.stdout)

    def test_an_amplitude_in_any_unit_of_length_is_no_angle(self):
        for unit in "(in)", "/ in", "(мм)", "(厘米)":
            distances = periods(f"amplitude {unit},T\n", lambda a, p: f"{a / 9:.2f},{p:.4f}")
            self.assertIn("are distances", run(distances).stderr)

    def test_a_simulated_column_that_is_passed_over_labels_nothing(self):
        for header, labelled in (("t,angle,simulated angle\n", False),
                                 ("t,simulated angle,U (V)\n", True),
                                 ("Simulated, by hand\nt,angle,U (V)\n", True)):
            shown = run(trace(header, "{t},{a},{a}"), "status").stdout
            self.assertEqual("(simulated)" in shown, labelled, shown)

    def test_frames_that_might_be_rows_are_questioned(self):
        self.assertIn("add time = 1", run((frames(2), "rate = 100"), "").stderr)


if __name__ == "__main__":
    unittest.main()
