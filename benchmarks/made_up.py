"""Seeded, made-up inputs."""

import gzip
from pathlib import Path

import numpy as np

from geo_es.earth.geodesic import forward, inverse
from geo_es.earth.locator import locator_areas, locators_at


def locator_pairs(count: int, length: int) -> tuple[list[str], list[str]]:
    """Return pairs 600 to 2,200 km apart that start in Europe, where ionosondes are densest.

    They are distinct at six characters; at four they are the same pairs, cut short.
    """
    random, spare = np.random.default_rng(1), count + count // 10 + 100
    lat_deg, lon_deg = random.uniform(36, 60, spare), random.uniform(-10, 30, spare)
    far = forward(lat_deg, lon_deg, random.uniform(0, 360, spare), random.uniform(600, 2200, spare))
    near_texts, far_texts = locators_at(lat_deg, lon_deg), locators_at(far.lat_deg, far.lon_deg)
    a, b = locator_areas(near_texts), locator_areas(far_texts)
    apart_km = inverse(a.lat_deg, a.lon_deg, b.lat_deg, b.lon_deg).distance_km
    fit = (apart_km >= 600) & (apart_km <= 2200)
    pairs = list(dict.fromkeys(zip(near_texts[fit].tolist(), far_texts[fit].tolist(), strict=True)))[:count]
    return [near[:length] for near, _ in pairs], [far[:length] for _, far in pairs]


def write_adif(path: Path, count: int) -> None:
    """Write records with the fields that WSJT-X logs, spread over a year."""
    times = np.datetime64("2024-01-01T00:00:00") + np.linspace(0, 365 * 86_400, count).astype("timedelta64[s]")
    with path.open("w", encoding="ascii") as file:
        file.write("Made-up log <eoh>\n")
        for row, (own, theirs, time) in enumerate(zip(*locator_pairs(count, 6), times.tolist(), strict=True)):
            day, clock = f"{time:%Y%m%d}", f"{time:%H%M%S}"
            fields = {"call": f"Q{row}X", "gridsquare": theirs[:4], "mode": "FT8", "rst_sent": "-05", "rst_rcvd": "-11"}
            fields |= {"qso_date": day, "time_on": clock, "qso_date_off": day, "time_off": clock, "band": "6m"}
            fields |= {"freq": f"50.31{row % 9973:04}", "station_callsign": "Q0TEST", "my_gridsquare": own}
            fields |= {"comment": f"FT8 Sent: -05 Rcvd: -11 number {row}"}
            file.write("".join(f"<{name}:{len(value)}>{value} " for name, value in fields.items()) + "<eor>\n")


def write_wspr_archive(path: Path, count: int) -> None:
    """Write a gzipped archive in which one row in a hundred is on 6 m."""
    random, block = np.random.default_rng(2), 100_000
    receivers, senders = locator_pairs(5000, 6)
    with gzip.open(path, "wt", encoding="ascii", compresslevel=6) as file:
        for start in range(0, count, block):
            freq_mhz = random.choice([3.57, 7.04, 10.1401, 14.097, 21.096], block)
            freq_mhz[::100] = 50.2944
            freq_mhz += random.uniform(0, 2e-4, block)
            draws = zip(random.integers(0, 5000, block), random.integers(-30, 9, block), freq_mhz, strict=True)
            file.writelines(
                f"{7_000_000_000 + row},{1_717_200_000 + row // 240 * 120},Q{pair}R,{receivers[pair]},{snr},{mhz:.6f},"
                f"Q{pair}T,{senders[pair]},23,0,{600 + pair % 1600},{pair % 360},{int(mhz)},2.6.1,1\n"
                for row, (pair, snr, mhz) in enumerate(draws, start)
            )


def write_all_txt(path: Path, count: int) -> None:
    """Write WSJT-X's ALL.TXT: 20,000 stations, 25 lines a period, a fifth of them on 6 m, and one in 25 sent."""
    random, block = np.random.default_rng(4), 100_000
    squares = [locator[:4] for locator in locator_pairs(20_000, 6)[1]]
    letters = random.choice(list("ABCDEFGHIJKLMNOPQRSTUVWXYZ"), (len(squares), 4))
    calls = [f"Q{first}{at % 10}{''.join(rest)}" for at, (first, *rest) in enumerate(letters)]
    messages = ["CQ {sender} {square}"] * 5 + ["CQ DX {sender} {square}"] + ["{other} {sender} {square}"] * 3
    messages += [
        f"{{other}} {{sender}} {ending}" for ending in ("-12", "+03", "-07", "R-09", "R+01", "RR73", "RRR", "73")
    ]
    messages += ["<...> {sender} -15", "CQ {sender} {square}                      a7", "TNX 73 GL"]
    with path.open("w", encoding="ascii") as file:
        for start in range(0, count, block):
            rows = np.arange(start, min(count, start + block))
            times = (np.datetime64("2024-05-01T00:00:00") + rows // 25 * 15).tolist()
            stamps = {time: f"{time:%y%m%d_%H%M%S}" for time in set(times)}
            dials = np.array([14.074, 7.074, 50.313, 21.074, 14.074])[rows // 3000 % 5]
            # A few stations are heard often, and most seldom.
            senders, others = (len(calls) * random.random((2, len(rows))) ** 3).astype(int)
            kinds, reports, tones = (
                random.integers(*span, len(rows)) for span in ((0, len(messages)), (-24, 9), (200, 2900))
            )
            for row, time, dial, sender, other, kind, snr, tone in zip(
                rows.tolist(),
                times,
                *(column.tolist() for column in (dials, senders, others, kinds, reports, tones)),
                strict=True,
            ):
                way, call, square = ("Rx", calls[sender], squares[sender]) if row % 25 else ("Tx", "Q0TEST", "JO31")
                message = messages[kind].format(sender=call, square=square, other=calls[other])
                file.write(f"{stamps[time]}{dial:10.3f} {way} FT8    {snr:3} {snr / 30:4.1f} {tone:4} {message}\n")


def write_contest_logs(folder: Path, whole: Path, count: int, records: int) -> None:
    """Write an EDI log for each station of one contest, with every contact in both ends' logs, and all in one file."""
    random, locators = np.random.default_rng(5), locator_pairs(count, 6)[0]
    calls = [f"Q{at % 10}{''.join(chr(65 + at // 10 // 26**place % 26) for place in range(3))}" for at in range(count)]
    lines: list[list[str]] = [[] for _ in calls]
    for _ in range(records):
        pairs = random.permutation(count).reshape(-1, 2).tolist()
        for pair, minute in zip(pairs, random.integers(0, 1440, len(pairs)).tolist(), strict=True):
            for own, other in (pair, pair[::-1]):
                clock = f"{minute // 60:02}{minute % 60:02}"
                lines[own].append(f"240615;{clock};{calls[other]};1;59;001;59;001;;{locators[other]};0;;;;\n")
    logs = [
        f"[REG1TEST;1]\nPCall={call}\nPWWLo={locator}\nPBand=50 MHz\n[QSORecords;{records}]\n{''.join(sorted(own))}"
        for call, locator, own in zip(calls, locators, lines, strict=True)
    ]
    folder.mkdir()
    for call, log in zip(calls, logs, strict=True):
        (folder / f"{call}.edi").write_text(log, encoding="ascii")
    whole.write_text("".join(logs), encoding="ascii")


def write_soundings(path: Path, codes: list[str], count: int) -> None:
    """Write soundings five minutes apart from the start of 2024, `count` for each ionosonde."""
    random = np.random.default_rng(3)
    times = np.datetime64("2024-01-01T00:00:00") + 300 * np.arange(count)
    rows = (
        f"{code},{time}Z,{random.uniform(2, 15):.2f},{random.uniform(90, 130):.1f}\n"
        for code in codes
        for time in times
    )
    path.write_text("station,time,foEs,h'Es\n" + "".join(rows), encoding="ascii")
