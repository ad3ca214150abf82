"""One small simulated swing, written as each kind of program writes it, must load alike.

The swing is integrated here, so that it shares nothing with pend's own simulation. The layouts are
our imitations of what those programs export.
"""

import math
import os
import random
import re
import subprocess
import unittest
from pathlib import Path

T0, RATE, SECONDS = 0.9, 50, 12


def swing(release=1.0):
    """Rows of time, angle and angular velocity, by Runge and Kutta on z = angle + i velocity."""
    def slope(z):
        return complex(z.imag, -(2 * math.pi / T0) ** 2 * math.sin(z.real) - 0.12 * z.imag)

    rows, z, h = [], complex(release), 1 / RATE / 4
    for step in range(4 * RATE * SECONDS):
        if step % 4 == 0:
            rows.append((step // 4 / RATE, z.real, z.imag))
        k1 = slope(z)
        k2 = slope(z + h / 2 * k1)
        k3 = slope(z + h / 2 * k2)
        z += h / 6 * (k1 + 2 * k2 + 2 * k3 + slope(z + h * k3))
    return rows


SWING, OTHER = swing(), swing(0.7)
deg = math.degrees


def table(header, row, rows=SWING):
    return header + "".join(row(t, a, w) + "\n" for t, a, w in rows)


def comma(text):
    return text.replace(".", ",")


def clock(t, start=45296, pattern="{:02}:{:02}:{:02}.{:03}"):
    ms = round(1000 * (start + t)) % 86400000
    return pattern.format(ms // 3600000, ms // 60000 % 60, ms // 1000 % 60, ms % 1000)


def counts(a, turn=4000):
    return round(a * turn / (2 * math.pi))


def bob(a, scale=1):
    return scale * (0.11 + 0.2 * math.sin(a)), scale * (0.35 - 0.2 * math.cos(a))


def java(x):
    return re.sub(r"E\+?(-?)0*(\d)", r"E\1\2", f"{x:.6E}")


def side_by_side(header, cells, blank, separator):
    rows = [cells(*SWING[i]) + separator + (cells(*OTHER[i]) if i < 400 else blank)
            for i in range(len(SWING))]
    return header + "\n".join(rows) + "\n"


def plain(t, a, w):
    return f"{t:.2f},{a:.5f}"


def evemu():
    lines, last = ["# EVEMU 1.3", "N: Mouse", "I: 0003 046d c077 0111", "B: 00 0b 00 00"], 0
    for t, a, _ in SWING:
        step, last = counts(a) - last, counts(a)
        if step:
            lines.append(f"E: {t:.6f} 0002 0001 {step:04}\t# EV_REL / REL_Y {step}")
            lines.append(f"E: {t:.6f} 0000 0000 0000\t# ------------ SYN_REPORT (0) ---------- +20ms")
    return "\n".join(lines) + "\n"


PLAIN = table("time,angle\n", plain)
GERMAN = table("Zeit [s];Winkel [°]\n", lambda t, a, w: comma(f"{t:.2f};{deg(a):.3f}"))
COUNTS = "counts_per_turn = 4000"

# name: contents, or (contents, options)
ORDINARY = {
    "no heading": table("", plain),
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "UTF-16": GERMAN.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252": GERMAN.encode("cp1252"),
    "Windows-1251": table("Время;Угол\n", lambda t, a, w: comma(f"{t:.2f};{deg(a):.3f}")).encode("cp1251"),
    "old Mac": PLAIN.replace("\n", "\r"),
    "blank rows": PLAIN.replace("\n", "\n\n"),
    "titles": "Pendulum lab 3,\nLength (m),0.2\nDate,2024-03-01\n,\n" + PLAIN + ",\nmean,0.01\n",
    "capitals": table("TIME (MS),ANGLE (DEG)\n", lambda t, a, w: f"{1000 * t:.0f},{deg(a):.0f}"),
    "angle first": table("theta/rad\tt/s\n", lambda t, a, w: f"{a:.5f}\t{t:.2f}"),
    "aligned": table("# release at 57 degrees\n#  t (s)  theta (rad)\n", lambda t, a, w: f"{t:8.2f} {a:10.5f}"),
    "aligned by tabs": table("", lambda t, a, w: f"{t:g}" + "\t" * (1 + (t < 10)) + f"{a:.5f}"),
    "spaces and decimal commas": table("t θ\n", lambda t, a, w: comma(f"{t:.2f} {a:.5f}")),
    "quoted decimal commas": table('"temps (s)","angle (°)"\n', lambda t, a, w: comma(f'"{t:.2f}";"{deg(a):.2f}"').replace(";", ",")),
    "commas for both": table("t,θ\n", lambda t, a, w: comma(f"{t:.3f},{deg(a):.3f}")),
    "thousands": table("t (ms)\tangle\n", lambda t, a, w: f"{1000 * t:,.0f}\t{a:.4f}"),
    "German thousands": table("t in ms;Auslenkung in Grad\n", lambda t, a, w: f"{1000 * t:,.0f};".replace(",", ".") + comma(f"{deg(a):.2f}")),
    "thousands among whole numbers": table("t (ms);angle (deg)\n", lambda t, a, w: f"{1000 * t:,.0f};{deg(a):.0f}"),
    "units in cells": table("", lambda t, a, w: f"{t:.2f} s;{deg(a):.2f}°".replace("-", "−")),
    "Spanish": table("Tiempo (s);Ángulo (grados)\n", lambda t, a, w: comma(f"{t:.2f};{deg(a):.3f}")),
    "Chinese": table("时间（秒）,角度（度）\n", lambda t, a, w: f"{t:.2f},{deg(a):.3f}"),
    "unknown language": table("aeg;nurk\n", lambda t, a, w: comma(f"{t:.2f};{deg(a):.3f}")),
    "heading on two lines": table('"Time\n(s)","Angle\n(deg)"\n', lambda t, a, w: f"{t:.2f},{deg(a):.3f}"),
    "pandas": table(",t,theta,omega\n", lambda t, a, w: f"{round(t * RATE)},{t},{a},{w}"),
    "Markdown": table("| t | angle |\n|---|---|\n", lambda t, a, w: f"| {t:.2f} | {a:.4f} |"),
    "notes beside": table("t,angle,,,\n", lambda t, a, w: plain(t, a, w) + (",,L =,0.2" if t < 0.03 else ",,,")),
    "two units": table("t,angle (deg),angle (rad),error (deg)\n", lambda t, a, w: f"{t:.2f},{deg(a):.2f},{a:.4f},{0.5 + t / 99}"),
    "within a turn": table("t,angle\n", lambda t, a, w: f"{t:.2f},{deg(a) % 360:.2f}"),
    "hanging at 180": table("t,angle\n", lambda t, a, w: f"{t:.2f},{deg(a) % 360 - 180:.2f}"),
    "dates": table("timestamp,angle\n", lambda t, a, w: f"2024-03-01 {clock(t)},{a:.4f}"),
    "epoch": table("timestamp,angle\n", lambda t, a, w: f"{1709296496000 + round(1000 * t)},{a:.4f}"),
    "minutes and seconds": table("time;angle\n", lambda t, a, w: comma(f"{clock(t, 3595)[3:]};{a:.4f}")),
    "frames": (table("frame,angle\n", lambda t, a, w: f"{round(t * RATE)},{a:.4f}"), "rate = 50"),
    "one column": (table("", lambda t, a, w: comma(f"{deg(a):.2f}")), "rate = 50"),
    "rows": "time," + ",".join(f"{t}" for t, _, _ in SWING) + "\nangle (deg)," + ",".join(f"{deg(a):.2f}" for _, a, _ in SWING) + "\nomega," + ",".join(f"{w:.2f}" for _, _, w in SWING),
    "Tracker": table("mass A\nt\tx\ty\n", lambda t, a, w: "\t".join(map(java, (t, *bob(a))))),
    "Tracker with angles": table(",mass_A,,,\nt,x,y,θ_{r},ω\n", lambda t, a, w: ",".join(map(java, (t, *bob(a), deg(math.atan2(*bob(a)[::-1]))))) + (",1" + f"{w:.2f}"[-3:] if t else ",")),
    "Tracker with a slip": table("t,x,y\n", lambda t, a, w: ",".join(map(java, (t, *bob(a, 40 if t in (0, 3) else 1))))),
    "Tracker with the pivot too": table("#multi:\n,pivot,,bob,\nt,x,y,x,y\n", lambda t, a, w: ",".join(map(java, (t, a * 1e6 % 1 / 999, w * 1e6 % 1 / 999, *bob(a))))),
    "Tracker in German": table("Masse_A\nt;x;y;\n", lambda t, a, w: comma(";".join(map(java, (t, *bob(a))))) + ";"),
    "Tracker, commas for both": table("masa_A\nt,x,y\n", lambda t, a, w: comma(",".join(map(java, (t, *bob(a)))))),
    "Tracker in pixels too": table("#multi:\n,A,,,,\nt,frame,x,y,pixelx,pixely,\n", lambda t, a, w: ",".join(map(java, (t, t * RATE, *bob(a), *bob(a, 900)))) + ","),
    "Tracker from the x axis": table("t\tθr\n", lambda t, a, w: f"{t:.3f}\t{deg(a) - 90:.1f}"),
    "position and length": (table("Time (s),Position (m)\n", lambda t, a, w: f"{t:.2f},{bob(a)[0]:.5f}"), "length = 0.2"),
    "position with a slip": (table("t,x\n", lambda t, a, w: f"{t:.2f},{bob(a, 900 if t == 3 else 1)[0]:.5f}"), "length = 0.2"),
    "Logger Pro": table('"Latest: Time (s)","Latest: Angle (rad)","Latest: Velocity (rad/s)","Latest: Acceleration (rad/s²)"\n', lambda t, a, w: f"{t:g},{a:.5f},{w:.4f},{-a * 49:.3f}"),
    "Logger Pro as text": "".join(table(f"Vernier Format 2\nswing.cmbl 3/1/2024 12:34:56 .\n{name}\nTime\tAngle\tVelocity\nt\tθ\tv\ns\t°\t°/s\n\n", lambda t, a, w: f"{t:g}\t{deg(a):.2f}\t{deg(w):.1f}", rows) + "\n" for name, rows in (("Run 1", SWING), ("Latest", OTHER))),
    "Graphical Analysis": side_by_side('"Data Set 1:Time(s)","Data Set 1:Angle(rad)","Data Set 2:Time(s)","Data Set 2:Angle(rad)"\n', plain, ",", ","),
    "Capstone": side_by_side("\ufeff" + ",".join(f'"{name} Run #{run}"' for run in (1, 2) for name in ("Time (s)", "Angle (rad)", "Angular Velocity (rad/s)", "Angular Acceleration (rad/s²)", "Position (m)")) + "\n", lambda t, a, w: f"{t:.3f},{a:.3f},{w:.3f},{-a:.2f},{a / 40:.4f}" if t else "0.000,,,,", ",,,,", ","),
    "Capstone with run names above": side_by_side("Serie Nº 1\tSerie Nº 1\tSerie Nº 2\tSerie Nº 2\nTiempo (s)\tÁngulo (°)\tTiempo (s)\tÁngulo (°)\n", lambda t, a, w: comma(f"{t:.3f}\t{deg(a):.2f}"), "\t", "\t"),
    "runs that share a time": "t,Trial 1,Trial 2\n" + "".join(f"{p[0]:.2f},{p[1]:.4f},{q[1]:.4f}\n" for p, q in zip(SWING, OTHER)),
    "stacked runs": table("run,t,angle\n", lambda *s: "1," + plain(*s)) + table("", lambda *s: "2," + plain(*s), OTHER),
    "phyphox": table('"Time (s)","Gyroscope x (rad/s)","Gyroscope y (rad/s)","Gyroscope z (rad/s)","Absolute (rad/s)"\n', lambda t, a, w: ",".join(map(java, (t, 0.6 * w + 0.02, 0.01, -0.8 * w, abs(w))))),
    "phyphox in German": table('"Zeit (s)";"X (rad/s)";"Y (rad/s)";"Z (rad/s)"\n', lambda t, a, w: comma(";".join(map(java, (t, 0.01 * a, w, 0.0))))),
    "gyroscope in degrees": table("millis,ax,ay,az,gyroX,gyroY,gyroZ\n", lambda t, a, w: f"{1000 * t:.0f},{a:.2f},0.1,9.8,0.25,{deg(w) + 3:.2f},1.50"),
    "Arduino": (table("", lambda t, a, w: f"{1200 + 1000 * t:.0f} {counts(a)}"), COUNTS),
    "Arduino after a reset": "88130,0.51\n88150,0.4\xff\xfe\nReady\nms,deg\n".encode("latin-1") + table("", lambda t, a, w: f"{1000 * t:.0f},{deg(a):.2f}").encode() + b"120",
    "Arduino with labels": table("Starting 2 sensors...\n", lambda t, a, w: f"Time: {1000 * t:.0f} ms, Angle: {deg(a):.2f} deg"),
    "Arduino plotter": table("", lambda t, a, w: f"t:{1e6 * t:.0f},angle:{deg(a):.2f},rate:{deg(w):.1f}"),
    "Arduino on two lines": table("", lambda t, a, w: f"time = {t:.2f}\nangle = {a:.4f}"),
    "Arduino with stamps": table("", lambda t, a, w: f"{clock(t)} -> {deg(a):.2f}"),
    "Arduino with stamps and millis": table(f"{clock(0)} -> time_ms,angle_deg\n", lambda t, a, w: f"{clock(t // 0.1 * 0.1)} -> {1000 * t:.0f},{deg(a):.2f}"),
    "micros overflows": table("us,angle\n", lambda t, a, w: f"{round(2**32 - 5e6 + 1e6 * t) % 2**32},{a:.4f}"),
    "JSON lines": table("", lambda t, a, w: f'{{"t": {t:.2f}, "angle": {a:.4f}}}'),
    "xdotool": (table("", lambda t, a, w: f"{clock(t, 86395, '{:02}.{:02}.{:02}.{:03}')} {900 + counts(a)}"), COUNTS),
    "xdotool on two lines": (table("", lambda t, a, w: f"{clock(t, 86395, '{:02}.{:02}.{:02}.{:03}')}\n{900 + counts(a)}"), COUNTS),
    "xdotool unfiltered": (table("", lambda t, a, w: f"{clock(t)} x:640 y:{900 + counts(a)} screen:0 window:543"), COUNTS),
    "evemu": (evemu(), COUNTS),
    "a remark after the headings": table("# t theta | from a video\n", lambda t, a, w: f"{t:.2f} {a:.4f}"),
    "a model beside the data": table("t,angle (model),angle\n", lambda t, a, w: f"{t:.2f},{math.cos(5 * t):.3f},{a:.4f}"),
    "short, with its periods": table("t,angle,period\n", lambda t, a, w: f"{t:.2f},{a:.5f},{1 - t / 999:.3f}", SWING[::4]),
    "bursts": table("", lambda t, a, w: "\n".join(f"{1000 * t + k / 5:.0f},{deg(a + w * k / 5000):.2f}" for k in range(4))),
    "newest first": (table("t,angle\n", plain, SWING[::-1]), 'backwards = "sort"'),
    "arctangent": table("t,angle\n", lambda t, a, w: f"{t:.2f},{deg(a) % 180 - 90:.2f}"),
    "no sign": table("t,angle\n", lambda t, a, w: f"{t:.2f},{abs(deg(a)):.2f}"),
    "wild samples in a row": table("t,angle\n", lambda t, a, w: plain(t, 2.5 if round(t * RATE) % 40 > 36 else a, w)),
    "lost target": table("t,cx,cy\n", lambda t, a, w: "{:.2f},{:.1f},{:.1f}".format(t, *bob(a, 900 * (round(t * RATE) % 40 < 37)))),
    "carried into place": table("t,x,y\n", lambda t, a, w: "{:.2f},{:.5f},{:.5f}".format(t, *(bob(a) if t >= 2 else bob(1, t / 4 + 0.5)))),
    "gyroscope with spikes": table("t,omega\n", lambda t, a, w: f"{t:.2f},{60 if t in (3, 7) else w:.4f}"),
    "columns by option": (table("a,b,c\n", lambda t, a, w: f"{w:.3f},{t:.2f},{a:.4f}"), 'time = 2, angle = "C"'),
}

LINES = PLAIN.splitlines(keepends=True)

# name: contents, and what the message must say
REFUSED = {
    "empty": ("", "empty"),
    "binary": (bytes(range(256)) * 9, "binary"),
    "only a heading": ("time,angle\n", "no rows"),
    "backwards": ("".join(LINES[:200] + LINES[150:]), "backwards at line 201"),
    "still": (table("t,angle\n", lambda t, a, w: f"{t:.2f},0.3"), "no oscillation"),
    "noise": (table("t,angle\n", lambda t, a, w: f"{t:.2f},{a * 1e6 % 1:.3f}"), "no oscillation"),
    "half a cycle": ("".join(LINES[:30]), "too few cycles"),
    "one cycle": ("".join(LINES[:100]), "too few cycles"),
    "height alone": ((table("t,y\n", lambda t, a, w: f"{t:.2f},{bob(a)[1]:.5f}"), "length = 0.2"), "twice"),
    "counts that wrap": (table("t,angle\n", lambda t, a, w: f"{t:.2f},{counts(a) % 4000}"), "counts_per_turn"),
    "peaks on one side": ("t,angle\n" + "".join(f"{0.93 * k:.2f},{0.9 ** k:.3f}\n" for k in range(9)), "swings = N"),
    "times of unsaid swings": ("angle,time\n10,4.51\n20,4.53\n30,4.58\n", "swings = N"),
    "starts and ends": ("angle,start time,end time\n10,2.1,3.0\n20,2.0,2.91\n30,2.2,3.12\n", "period = "),
    "a second table": ("angle,period\n10,0.902\n20,0.907\n30,0.916\nlength,period\n30,1.1\n", "line 5"),
    "amplitudes in cm": ("amplitude (cm),period\n2,0.901\n4,0.902\n6,0.905\n", "length = L"),
    "a table headed x and y": ("x y dy\n-0.6 0.92 0.01\n0.2 0.90 0.01\n0.8 0.94 0.01\n", "amplitude = 1, period = 2"),
    "counts": (ORDINARY["Arduino"][0], "counts_per_turn"),
    "no time": (ORDINARY["one column"][0], "rate ="),
    "frames": (ORDINARY["frames"][0], "rate ="),
    "frames headed as time": (ORDINARY["frames"][0].replace("frame", "t"), "rate ="),
    "x alone": (ORDINARY["position and length"][0], "length ="),
    "three bare axes": (table("time,z,y,x\n", lambda t, a, w: f"{t:.2f},{w:.3f},{a:.3f},{a * w:.3f}"), "velocity = COLUMN"),
    "accelerometer": (table("t,a (m/s²)\n", plain), "acceleration"),
    "voltage": (table("t (s),U (V)\n", plain), "angle = COLUMN"),
    "light gate": (table("Time (s),Gate State\n", lambda t, a, w: f"{t:.2f},{int(abs(a) < 0.1)}"), "amplitude is missing"),
    "periods alone": ("n,Period (s)\n1,1.51\n2,1.50\n3,1.52\n", "amplitude is missing"),
    "a second unit": (table("t,angle (rad)\n", plain) + GERMAN.replace(",", ".").replace(";", ","), "line 602"),
    "ragged commas": (table("n,t,θ\n", lambda t, a, w: comma(f"{round(t * RATE)},{t:.3f},{a:.3f}")), "commas"),
}


def period(amplitude):
    a, b = 1, math.cos(math.radians(amplitude) / 2)
    for _ in range(6):
        a, b = (a + b) / 2, math.sqrt(a * b)
    return T0 / a


def periods(header, row):
    return header + "".join(row(a, period(a)) + "\n" for a in range(10, 90, 10))


def peaks(stride, t=0):
    rows = []
    for k in range(60):
        amplitude = 60 * 0.98**k
        rows.append(f"{t:.4f},{(-1) ** k * amplitude:.2f}\n")
        t += period(0.99 * amplitude) / 2
    return "t,amplitude\n" + "".join(rows[::stride])


TABLES = {
    "English": periods("Angle (deg),Period (s),Uncertainty (s)\n", lambda a, p: f"{a},{p:.4f},0.01"),
    "symbols": periods("θ0 (°)\tT (s)\n", lambda a, p: f"{a}\t{p:.4f}"),
    "ten at a time": periods("Amplitude [°];Zeit für 10 Schwingungen [s]\n", lambda a, p: comma(f"{a};{10 * p:.3f}")),
    "10 T and T": periods("angle,10T (s),T (s)\n", lambda a, p: f"{a},{10 * p:.3f},{p:.4f}"),
    "repeats": periods("amplitude,T1,T2,T3\n", lambda a, p: f"{a},{p:.4f},{p + 1e-4:.4f},{p - 1e-4:.4f}"),
    "milliseconds": periods("period (ms) amplitude (rad)\n", lambda a, p: f"{1000 * p:.1f} {-math.radians(a):.4f}"),
    "exported cycles": periods("alpha,period\n", lambda a, p: f"{math.sin(math.radians(a) / 2) ** 2:.6f},{p:.5f}"),
    "LaTeX": periods("\\begin{tabular}{cc}\n$\\theta_0$ ($^\\circ$) & \\textbf{Period} (s) \\\\ \\hline\n", lambda a, p: f"${a} \\pm 1$ & {p:.4f} \\\\") + "\\end{tabular}\n",
    "Markdown": periods("| $\\theta$ | Time for 10 swings |\n|--|--|\n", lambda a, p: f"| {a} | ${10 * p:.3f}$ |"),
    "uncertainties": periods("angle;T\n", lambda a, p: comma(f"{a} +/- 0.5;({p:.4f} ± 0.002) s")),
    "uncertain digits": periods("angle T\n", lambda a, p: f"{a} {p:.4f}(3)"),
    "on its side": "".join(" ".join(cells) + "\n" for cells in zip(*map(str.split, periods("Angle Period\n", lambda a, p: f"{a} {p:.4f}").splitlines()))),
    "trials": periods("angle,Trial 1,Trial 2\n", lambda a, p: f"{a},{p + 1e-4:.4f},{p - 1e-4:.4f}"),
    "trials under a title": periods(",Time of 5 swings,\nangle,Trial 1,Trial 2\n", lambda a, p: f"{a},{5 * p:.3f},{5 * p:.4f}"),
    "a count in words": periods("angle,five periods\n", lambda a, p: f"{a},{5 * p:.3f}"),
    "a count in each row": periods("angle,number of periods,time\n", lambda a, p: f"{a},{2 + a // 20},{(2 + a // 20) * p:.4f}"),
    "halves": periods("angle,T/2\n", lambda a, p: f"{a},{p / 2:.5f}"),
    "T10 and T": periods("angle,T10,T\n", lambda a, p: f"{a},{10 * p:.3f},{p:.4f}"),
    "squares and ratios": periods("angle,T,T²,T/T0\n", lambda a, p: f"{a},{p:.4f},{p * p:.4f},{p / T0:.4f}"),
    "theory first": periods("angle,theoretical period,period\n", lambda a, p: f"{a},0.95,{p:.4f}"),
    "frequencies": periods("angle,f (Hz)\n", lambda a, p: f"{a},{1 / p:.4f}"),
    "distances": (periods("amplitude (cm),period\n", lambda a, p: f"{20 * math.sin(math.radians(a)):.3f},{p:.4f}"), "length = 20"),
    "a column N": periods("angle,N,t (s)\n", lambda a, p: f"{a},2,{2 * p:.4f}"),
    "times three": periods("angle,period x3\n", lambda a, p: f"{a},{3 * p:.4f}"),
    "T0 beside T": periods("angle,T0,T\n", lambda a, p: f"{a},0.88,{p:.4f}"),
    "frames of video": (periods("angle,period\n", lambda a, p: f"{a},{2000 * p:.0f}"), "rate = 2000"),
    "late peaks": (peaks(2, 100), "swings = 1"),
    "peaks": peaks(1),
    "peaks on one side": (peaks(2), "swings = 1"),
    "by option": (periods("", lambda a, p: f"{5 * p:.3f} {a}"), "amplitude = 2, period = 1, swings = 5"),
}


def run(case, script="fit; print fitted.T0, fitted.c[1]"):
    contents, options = case if isinstance(case, tuple) else (case, "")
    Path("data.txt").write_bytes(contents if isinstance(contents, bytes) else contents.encode())
    load = f'load "data.txt"{options and ", " + options}; '
    return subprocess.run([os.environ["PEND"], "-e", load + script], capture_output=True, text=True,
                          timeout=30, check=False)


class Files(unittest.TestCase):
    def expect_pendulum(self, case):
        done = run(case)
        self.assertEqual(done.returncode, 0, done.stderr)
        period_found, c1 = map(float, done.stdout.split())
        self.assertAlmostEqual(period_found, T0, delta=3e-4, msg=done.stderr)
        self.assertAlmostEqual(c1, 0.25, delta=0.015, msg=done.stderr)
        return done.stderr

    def test_every_ordinary_file_gives_the_same_pendulum(self):
        for name, case in (ORDINARY | TABLES).items():
            with self.subTest(name):
                self.expect_pendulum(case)

    def test_every_run_of_a_file_becomes_a_trial(self):
        for name in ("Logger Pro as text", "Capstone", "Capstone with run names above",
                     "runs that share a time", "stacked runs"):
            with self.subTest(name):
                done = run(ORDINARY[name], "status")
                self.assertIn("2 trials", done.stdout)
                self.assertNotIn("warning", done.stderr)

    def test_a_file_that_cannot_be_used_is_refused_with_the_cause(self):
        for name, (contents, words) in REFUSED.items():
            with self.subTest(name):
                done = run(contents)
                self.assertEqual(done.returncode, 1, done.stdout)
                self.assertRegex(done.stderr, "error: .*" + re.escape(words))

    def test_no_row_is_dropped_silently(self):
        damaged = {"text": "2.00,oops\n", "blank cell": "2.00,\n", "two rows in one": "2.00,0.12.02,0.2\n",
                   "spike": "2.00,31.4\n", "missing": "2.00,#N/A\n"}
        for name, line in damaged.items():
            with self.subTest(name):
                messages = self.expect_pendulum("".join(LINES[:101] + [line] + LINES[102:]))
                self.assertRegex(messages, "skipped 1 .*line 102")
        self.assertIn("line 601, where the file seems to be cut off", self.expect_pendulum(PLAIN[:-11]))

    def test_the_option_that_a_refusal_names_reads_the_file(self):
        contents = REFUSED["backwards"][0]
        self.assertIn("line 201", self.expect_pendulum((contents, 'backwards = "drop"')))
        self.expect_pendulum((contents, 'backwards = "split"'))

    def test_a_flat_arc_still_gives_the_period(self):
        flat = table("t,x,y\n", lambda t, a, w: f"{t:.2f},{bob(a)[0]:.5f},{0.15 + a * 1e6 % 1 / 2000:.5f}", swing(0.06))
        done = run(flat, "fit; print fitted.T0")
        self.assertIn("trust no coefficient", done.stderr)
        self.assertAlmostEqual(float(done.stdout), T0, delta=1e-3)

    def test_three_cycles_give_a_period_and_a_warning(self):
        done = run("".join(LINES[:150]), "fit; print fitted.T0")
        self.assertIn("only two cycles", done.stderr)
        self.assertAlmostEqual(float(done.stdout), T0, delta=1e-3)

    def test_swings_are_found_in_heavy_noise_but_not_in_noise_alone(self):
        noise = random.Random(1)
        done = run(table("t,angle\n", lambda t, a, w: plain(t, a + noise.gauss(0, 0.25), w)), "fit; print fitted.T0")
        self.assertAlmostEqual(float(done.stdout), T0, delta=5e-3)
        for _ in range(10):
            done = run(table("t,angle\n", lambda t, a, w: plain(t, abs(noise.gauss(0, 1)), w)))
            self.assertIn("no oscillation", done.stderr)

    def test_friction_does_not_bias_a_wide_swing(self):
        wide = table("t,angle\n", lambda t, a, w: f"{t:.2f},{a:.7f}", swing(2.1))
        self.assertAlmostEqual(float(run(wide, "fit; print fitted.T0").stdout), T0, delta=3e-6)

    def test_whole_amplitudes_in_a_table_are_degrees(self):
        self.assertIn("assuming degrees", run("angle,period\n1,0.901\n2,0.899\n3,0.900\n", "").stderr)

    def test_a_fit_names_the_unit_that_would_explain_it(self):
        turns = table("", lambda t, a, w: f"{t:.2f},{a / (2 * math.pi):.6f}")
        self.assertIn('unit = "turn"', run(turns, "fit;").stderr.split("c1 is off")[1])
        halved = (ORDINARY["Arduino"][0], "counts_per_turn = 8000")
        self.assertIn("half as many", run(halved, "fit;").stderr)

    def test_a_pattern_loads_every_file_in_one_unit(self):
        Path("runs").mkdir()
        for name, rows in (("run10.csv", swing(0.04)), ("run2.csv", SWING)):
            Path("runs", name).write_text(table("", lambda t, a, w: f"{t:.2f},{deg(a):.4f}", rows))
        shown = run(PLAIN, 'load "runs/*.csv"').stdout
        self.assertIn("runs/run2.csv and 1 more file", shown)
        self.assertRegex(shown, r"amplitude from 1\.\d to 5\d\.\d degrees")


if __name__ == "__main__":
    unittest.main()
