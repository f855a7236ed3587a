"""Other programs' own files. Each is written here by a library or by R, and holds 4 6+ 9."""

import gzip
import io
import shutil
import subprocess
import sys
import zipfile

import pandas as pd
import polars as pl
import pyarrow as pa
import pyreadstat
import pytest
import xlwt

import kmlearn as km
from kmlearn.data.formats import limits
from tests.data.layout_files import subjects

COLUMNS = {"time": [4.0, 6.0, 9.0], "status": [1, 0, 1]}
FRAME = pd.DataFrame(COLUMNS)
WRITERS = {"sav": pyreadstat.write_sav, "dta": pyreadstat.write_dta, "xpt": pyreadstat.write_xport}


def ods(rows, repeats=1):
    def cell(value):
        kind = (
            'value-type="string"' if isinstance(value, str) else f'value-type="float" office:value="{value}"'
        )
        return f"<table:table-cell office:{kind}><text:p>{value}</text:p></table:table-cell>"

    row = '<table:table-row table:number-rows-repeated="{}">{}</table:table-row>'
    body = "".join(row.format(repeats if i else 1, "".join(map(cell, each))) for i, each in enumerate(rows))
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    blank_to_the_end = row.format(1_048_000, '<table:table-cell table:number-columns-repeated="1024"/>')
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="A">{body}{blank_to_the_end}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


@pytest.fixture
def files(tmp_path):
    for kind, write in WRITERS.items():
        write(FRAME, tmp_path / kind)
    pyreadstat.write_sav(FRAME, tmp_path / "zsav", compress=True)
    FRAME.to_stata(tmp_path / "old dta", version=114, write_index=False)
    rows = [list(COLUMNS), *zip(*COLUMNS.values(), strict=True)]
    book = xlwt.Workbook()
    sheet = book.add_sheet("A")
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            sheet.write(i + 2, j + 1, value)
    book.save(tmp_path / "xls")
    others = {"ods": ods(rows), "gz": gzip.compress(FRAME.to_csv(index=False).encode())}
    return {path.name: path.read_bytes() for path in tmp_path.iterdir()} | others


def test_each_format_is_known_by_its_bytes(files):
    assert {name: subjects(km.read(data)) for name, data in files.items()} == dict.fromkeys(files, "4 6+ 9")


@pytest.mark.parametrize("kind", ["sav", "dta", "xls", "ods", "gz"])
def test_a_file_cut_short_is_refused(files, kind):
    with pytest.raises(km.DataError, match="damaged"):
        km.read(files[kind][: len(files[kind]) // 3])


@pytest.mark.parametrize("kind", ["sav", "dta"])
def test_value_labels_decide_the_status_and_codes_still_work(tmp_path, kind):
    labels = {"status": {0: "Dead", 1: "Alive"}, "group": {1: "Placebo", 2: "Drug"}}
    WRITERS[kind](FRAME.assign(group=[1, 2, 2]), tmp_path / "a", variable_value_labels=labels)
    cohort = km.read(tmp_path / "a")
    assert (subjects(cohort), cohort.group.tolist()) == ("4+ 6 9+", ["Placebo", "Drug", "Drug"])
    assert subjects(km.read(tmp_path / "a", event_value=1)) == "4 6+ 9"


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_files_written_by_r(tmp_path):
    script = """a <- data.frame(id=1:3, time=c(4,6,9), status=factor(c("dead","alive","dead")))
        b <- data.frame(start_date=as.Date("2020-01-01"), end_date=as.Date("2020-01-01")+c(4,6,9), event=c(T,F,T))
        saveRDS(a, "plain", compress=FALSE); saveRDS(b, "dates"); saveRDS(a, "xz", compress="xz")
        saveRDS(transform(a, time=b$end_date-b$start_date), "spans"); save(a, file="bz", compress="bzip2")
        save(a, b, file="two"); saveRDS(1:3, "vector"); saveRDS(data.frame(time=1:1e9), "long")"""
    subprocess.run(["Rscript", "-e", script], cwd=tmp_path, check=True)
    for name in ("plain", "dates", "xz", "spans", "bz"):
        assert subjects(km.read(tmp_path / name)) == "4 6+ 9"
    assert km.read(tmp_path / "two", sheet="b").unit == "days"
    for name, message in (("two", "sheet='a' or sheet='b'"), ("vector", "no data frame"), ("long", "limit")):
        with pytest.raises(km.DataError, match=message):
            km.read(tmp_path / name)


def test_polars_and_arrow():
    for frame in (pl.DataFrame(COLUMNS), pa.table(COLUMNS), pa.record_batch(COLUMNS)):
        assert subjects(km.read(frame)) == "4 6+ 9"
    assert km.read(pl.Series("time", [0.1], pl.Float32)).time[0] == 0.1
    for frame, message in ((pl.DataFrame({"time": [1, None]}), "row 2"), (pl.LazyFrame(COLUMNS), "collect")):
        with pytest.raises(km.DataError, match=message):
            km.read(frame)


def test_the_limits_hold_after_unpacking(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 20_000)
    pyreadstat.write_sav(pd.DataFrame({"time": [1.0] * 9_000}), tmp_path / "a", compress=True)
    for packed in (
        gzip.compress(b"1\n" * 20_000),
        (tmp_path / "a").read_bytes(),
        ods([["time"], [4]], 9_000),
    ):
        with pytest.raises(km.DataError, match="unpacks to more than the limit"):
            km.read(packed)


@pytest.mark.parametrize(
    ("platform", "way_out"), [("linux", r"kmlearn\[files\]"), ("emscripten", "in a browser")]
)
def test_without_the_library(files, monkeypatch, platform, way_out):
    monkeypatch.setitem(sys.modules, "pyreadstat", None)
    monkeypatch.setattr(sys, "platform", platform)
    with pytest.raises(km.DataError, match=f"SPSS file.*{way_out}"):
        km.read(files["sav"])
