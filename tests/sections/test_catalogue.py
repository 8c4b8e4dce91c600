import pytest

from ifccheck.library.files import Mappings
from ifccheck.model.errors import InputError
from ifccheck.model.section import Fabrication, Profile, Shape
from ifccheck.sections.catalogue import load_catalogue
from ifccheck.sections.identify import identify
from ifccheck.sections.outlines import area_of
from ifccheck.sections.plane import plane_properties
from tests.sections.drawings import mm, shared, sizes_of

HEADER = "name,shape,h_mm,b_mm,tw_mm,tf_mm,r_mm\n"


def with_file(folder, name, text, encoding="utf-8"):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_bytes(text.encode(encoding))
    return load_catalogue(Mappings(folder))


def test_every_row_can_be_drawn_and_is_found_by_its_name_and_its_dimensions(catalogue):
    for entry in catalogue.entries:
        assert area_of(entry.dimensions).is_valid, entry.name
        assert entry in [meaning.entry for meaning in catalogue.meanings(entry.name)]
        assert entry in catalogue.matching(entry.dimensions)


@pytest.mark.parametrize(
    ("table", "series"),
    [
        ("gost_8239_89_i", "GOST 8239-89"),
        ("gost_26020_83_i", "GOST 26020-83"),
        ("sto_aschm_20_93_i", "STO ASChM 20-93"),
        ("gost_8240_97_channel", "GOST 8240-97"),
        ("gost_8509_93_angle_equal", "GOST 8509-93"),
        ("gost_8510_86_angle_unequal", "GOST 8510-86"),
        ("gost_30245_2003_hollow", "GOST 30245-2003"),
    ],
)
def test_the_gost_series_give_their_tabulated_properties(catalogue, table, series):
    entries = [entry for entry in catalogue.entries if entry.series == series]
    for entry, row in zip(entries, shared(f"reference/sections/{table}.csv"), strict=True):
        p = plane_properties(area_of(entry.dimensions), angle=0.0)
        tabulated = [float(row[key]) for key in ("A_cm2", "Iy_cm4", "Iz_cm4")]
        assert [p.A * 1e4, p.I_y * 1e8, p.I_z * 1e8] == pytest.approx(tabulated, rel=0.006), entry.name


@pytest.mark.parametrize(
    ("name", "figures"),
    [("IPN200", (33.4, 2140, 117)), ("IPN400", (118, 29210, 1160)), ("UPN200", (32.2, 1910, 148))],
)
def test_sloped_flanges_are_measured_where_their_tables_measure_them(catalogue, name, figures):
    s = catalogue.by_name(name)
    assert (s.A * 1e4, s.I_y * 1e8, s.I_z * 1e8) == pytest.approx(figures, rel=0.006)


SPELLINGS = {
    "IPE300": ["IPE 300", "ipe-300", "ІРЕ300", "IPE-Träger:IPE 300:123456", "dwuteownik IPE300", "300 IPE"],
    "IPEA300": ["IPE 300 A", "IPE A 300", "IPE300A"],
    "1/2IPE300": ["1/2IPE300", "½ IPE 300", "1/2 IPE300"],
    "HEB200": ["HE 200 B", "HE  200 B", "HE200B", "HE-B 200", "НЕВ 200", "IPB 200", "HEB200 S355"],
    "HEA200": ["HE200A", "IPBl 200", "Kolom_HEA200"],
    "HEAA200": ["HE 200 AA"],
    "HD260x93": ["HD 260 x 93,0"],
    "IPN200": ["INP 200", "I 200", "Dwuteownik 200"],
    "UPN200": ["UNP200", "U 200", "ceownik 200", "C200"],
    "UB406x178x60": ["UKB406X178X60", "UB406*178*60", "406x178x60 UB", "406x178UB60", "UB 406×178×60"],
    "PFC200x75x23": ["UKPFC 200x75x23", "200x75x23 PFC"],
    "20Б1": ["Двутавр 20Б1", "І 20Б1", "двотавр 20 б1", "20B1", "I20Б1 СТО АСЧМ 20-93"],
    "30К1": ["30K1", "Двутавр 30К1"],
    "I20": ["Двутавр №20", "Двотавр 20"],
    "16П": ["Швелер 16П", "[16П", "Швеллер №16п"],
    "16аУ": ["Швеллер 16aУ"],
    "6.5У": ["Швеллер 6,5У"],
    "L75x75x6": ["L  75X 75X 6", "Кутник 75х6", "Уголок 75х75х6", "cornière 75x75x6", "∠75x6", "75x75x6 RSA"],
    "L130x65x8": ["L65/130/8", "Kątownik 130x65x8", "L130/65/8 (?)"],
    "L210x60x6": ["L60/210/6"],
    "SHS100x100x5": [
        "Труба 100х100х5",
        "QRO 100x5",
        "koker 100/100/5",
        "RK 100x5",
        "100x5.0SHS",
        "K100/100/5",
    ],
    "RHS120x60x6.3": ["CFRHS120X60X6.3", "RP 120x60x6,3", "Celsius 355 120x60x6.3", "RHS 60x120x6.3"],
    "CHS193.7x8": [
        "B193.7/8",
        "RO 193,7x8",
        "buis 193.7*8",
        "Труба Ø193,7х8",
        "Труба 193,7х8",
        "193.7x8 CHS",
    ],
    "RECT10x200": ["PL10*200", "Flachstahl 200x10", "stripstaal 200/10"],
    "RECT400x600": ["400x600", "A1020.80 - 0.40x0.60m - Viga concreto_Cimentacion", "Beton 40x60 cm"],
    "ROUND20": ["Ø20", "RD 20", "Круг 20", "R20"],
    "I600x200x8x20": ["I600x200x8x20"],
    "L2-1/2X2-1/2X1/4": ["L2-1/2x2-1/2x1/4"],
    None: [
        *("", "Балка Б1", "k2", "IPE310", "IPE3000", "W10X30", "310UC96.8", "L 150x100", "SHS 100x100"),
        *(
            "2UPN200",
            "2xL75x6",
            "2L5X5X7/16X3/4",
            "PIPE 300",
            "Concrete C20",
            "Beam R20",
            "Level 2 300x400 duct",
        ),
        *("Beton C25/30", "UPN200x75", "HALFEN38/150/1", "RHS 200x100x0", "L4x3x5/0"),
    ],
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_a_name_is_read_however_it_is_spelled(catalogue, name):
    sections = {text: catalogue.by_name(text) for text in SPELLINGS[name]}
    assert {text: s and s.name for text, s in sections.items()} == dict.fromkeys(SPELLINGS[name], name)


def test_half_an_i_section_is_a_tee(catalogue):
    tee = catalogue.by_name("1/2IPE300")
    assert (tee.shape, tee.A * 1e4) == (Shape.TEE, pytest.approx(53.8 / 2, rel=2e-3))


def test_a_name_with_two_meanings_takes_the_weaker_unless_it_says_which(catalogue):
    assert pytest.approx(27.16, rel=2e-3) == catalogue.by_name("20Б1").A * 1e4
    assert pytest.approx(28.49, rel=2e-3) == catalogue.by_name("20Б1 ГОСТ 26020-83").A * 1e4
    for text in ("SHS 150x150x6.3", "CHS 168.3x8", "SHS 155x155x7", "SHS 150x150x6.3 hot-dip galvanized"):
        assert catalogue.by_name(text).fabrication is Fabrication.COLD_FORMED
    assert catalogue.by_name("HFSHS 150x150x6.3").fabrication is Fabrication.HOT_FINISHED


def test_dimensions_find_their_row(catalogue):
    def name_of(dimensions):
        return identify(Profile("", dimensions), (), catalogue).section.name

    assert name_of(mm(Shape.I, 320, 300, 11.5, 20.5)) == "HEB320"
    assert name_of(mm(Shape.I, 100, 55, 4.1, 5.7, 7)) == "IPE100"
    assert name_of(mm(Shape.CHANNEL, 200, 75, 8.5, 11.5)) == "UPN200"
    assert catalogue.matching(mm(Shape.I, 300, 150, 6.8, 10.7)) == []


def test_search_takes_a_part_of_a_name_a_series_or_a_spelling(catalogue):
    assert len(catalogue.search("heb")) == 24
    assert len(catalogue.search("gost 8239")) == 17
    assert [entry.name for entry in catalogue.search("HE 200 B")] == ["HEB200"]
    assert [entry.name for entry in catalogue.search("UB406*60")] == ["UB406x178x60"]
    assert len(catalogue.search("")) == len(catalogue.entries)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_table_saved_by_excel_adds_and_replaces_rows(tmp_path, encoding):
    rows = [
        "sep=;",
        "Name;Shape;h_mm;b_mm;tw_mm;tf_mm;",
        "БС-1;I;500;200;8,5;14;",
        "IPE 300;i;300;150;7;10",
        ";;;",
    ]
    text = "\r\n".join(rows)
    own = with_file(tmp_path, "sections/office.CSV", text, encoding)
    assert sizes_of(own.by_name("Балка:бс 1:77").dimensions) == pytest.approx([500, 200, 8.5, 14, 0, 0])
    assert own.by_name("IPE300").dimensions.tf == pytest.approx(0.010)
    assert own.by_name("IPE300A").name == "IPEA300"
    assert own.by_name("IPE 300 A").name == "IPEA300"
    assert own.by_name("IPE330").name == "IPE330"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("name,shape,h\n", "line 1: unknown column 'h'"),
        ("name,h_mm\n", "line 1: the column 'shape' is missing"),
        (HEADER + "\nX,I,300,150,7,ten", "line 3: 'ten' under tf_mm is not a number"),
        (HEADER + "X,I,300,150,7,1,10,7,15", "line 2: there are more cells"),
        (HEADER + "X,Z,300,150,7,10", "line 2: 'Z' is not a shape. Write one of"),
        (HEADER + ",I,300,150,7,10", "line 2: 'name' is empty"),
        (HEADER + "X,I,300,150,7,10,90", "line 2: X: a radius of 90 mm"),
        (HEADER + "X,I,0.3,0.15,0.007,0.01", "line 2: X: .*millimetres"),
        (HEADER + "X,I,300,150,7,10\nX,I,300,150,7,12", "line 3: X is listed twice"),
    ],
)
def test_a_bad_table_names_the_file_and_the_line(tmp_path, text, message):
    with pytest.raises(InputError, match=rf"office\.csv.*{message}"):
        with_file(tmp_path, "sections/office.csv", text)


def test_own_words_and_patterns_join_the_built_in_ones(tmp_path):
    text = "[words]\nangle = ['úhelník']\n[[pattern]]\nmatch = 'U {h}'\nname = 'UPE{h}'"
    own = with_file(tmp_path, "section_names.toml", text)
    names = [own.by_name(text).name for text in ("Úhelník 75x6", "U200", "HE200B")]
    assert names == ["L75x75x6", "UPE200", "HEB200"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[word]", "Did you mean 'words'"),
        ("[pattern]", r"\[\[pattern\]\]"),
        ("[words]\nangle = [1]", "in quotes"),
        ("[lookalikes]\nab = 'X'", "one letter"),
        ("[[pattern]]\nmatch = 'X{h}'", "pattern 1: it needs"),
        ("[[pattern]]\nmatch = 'X({h}'\nname = 'X'", "pattern 1: not a regular expression"),
        ("[[pattern]]\nmatch = 'X{depth}'\nname = 'X'", "neither a size nor a list"),
        ("[[pattern]]\nmatch = 'X{h}'\nname = 'X{b}'", "does not read {b}"),
        ("[[pattern]]\nmatch = 'X{h}'\nshape = 'CHS'", "does not read {t}"),
        ("[[pattern]]\nmatch = 'X{h}'\nshape = 'round'\nunits = 'ft'", "unknown units"),
    ],
)
def test_a_bad_pattern_names_the_file_and_the_fault(tmp_path, text, message):
    with pytest.raises(InputError, match=rf"section_names\.toml.*{message}"):
        with_file(tmp_path, "section_names.toml", text)
