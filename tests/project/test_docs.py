import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT, SAMPLES, program, write

DOCS = ROOT / "docs"
BLOCK = re.compile(r"(?ms)^(?:<!-- file: (\S+) -->\n)?```(\w+)\n(.*?)^```")
PAGES = [page.name for page in sorted(DOCS.glob("*.md")) if "```sh" in page.read_text(encoding="utf-8")]
# The tutorial installs a package, so it gets an environment of its own. The others are too long for a test.
ELSEWHERE = ("plugins.md", "mutation-testing.md", "performance.md")


def run_page(name, scripts, only=slice(None)):
    environment = os.environ | {"PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}
    for file, language, text in BLOCK.findall((DOCS / name).read_text(encoding="utf-8"))[only]:
        if file:
            write(file, text)
        commands = [[scripts / "python", "-c", text]] if language == "python" and not file else []
        for command in commands + [[program("bash"), "-c", line] for line in text.splitlines() if language == "sh"]:
            result = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
            expected = re.search(r"# exits (\d)$", command[-1])
            assert result.returncode == int(expected[1] if expected else 0), (command[-1], result.stdout, result.stderr)


@pytest.mark.parametrize("name", [name for name in PAGES if name not in ELSEWHERE])
def test_the_commands_on_a_page_work(name):
    run_page(name, Path(sys.executable).parent)


@pytest.mark.parametrize(
    "change", [(b"Approved", b"Accepted"), (b'"payload":"ey', b'"payload":"ez'), (b" -->\n", b" --><b>!</b> -->\n")]
)
def test_the_openssl_commands_catch_a_change(change):
    run_page("record-format.md", Path(sys.executable).parent, slice(2))
    write("report.html", Path("report.html").read_bytes().replace(*change))
    with pytest.raises(AssertionError):
        run_page("record-format.md", Path(sys.executable).parent, slice(2, None))


def test_the_reference_pages_are_current():
    for name, text in runpy.run_path(str(ROOT / "tools" / "write_reference.py"))["pages"]().items():
        assert (DOCS / name).read_text(encoding="utf-8") == text, "run: make docs"


def test_links_lead_somewhere():
    for page in (*DOCS.glob("*.md"), *ROOT.glob("*.md")):
        for file, anchor in re.findall(r"\]\(([\w./-]+)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
            assert (page.parent / file).exists(), (page.name, file)
            text = (page.parent / file).read_text(encoding="utf-8") if anchor else ""
            assert not anchor or f"#-{anchor}\n" in text.lower().replace(" ", "-"), (page.name, anchor)


@pytest.mark.installs
def test_from_a_wheel_and_a_git_url_in_a_fresh_environment(tmp_path, monkeypatch):
    def call(*command):
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout

    scripts = tmp_path / "fresh" / ("Scripts" if os.name == "nt" else "bin")
    pip = (scripts / "python", "-m", "pip", "install", "--quiet")
    call(sys.executable, "-m", "venv", scripts.parent)
    call(sys.executable, "-m", "build", "--outdir", "dist", ROOT)
    call(*pip, next(Path("dist").glob("*.whl")))
    run_page("plugins.md", scripts)
    missing = subprocess.run([scripts / "ukc", "serve"], capture_output=True, encoding="utf-8")
    assert missing.returncode == 2 and 'pip install ".[web]"' in missing.stderr
    if (ROOT / ".git").exists():
        call(*pip, "--force-reinstall", "--no-deps", f"git+{ROOT.as_uri()}")
    for folder, options in (("plain", []), ("port", ["--port"])):
        call(scripts / "ukc", "init", folder, *options)
        assert "Signed and archived" in call(scripts / "ukc", "clear", f"{folder}/transit.yaml")


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="needs NOAA's cells and constants for Boston")
def test_the_guide_leads_from_bostons_cells_to_a_clearance_with_a_map(run, monkeypatch):
    blocks = BLOCK.findall((DOCS / "surveys.md").read_text(encoding="utf-8"))
    shutil.copytree(SAMPLES / "charts" / "enc" / "boston" / "ENC_ROOT", "boston/ENC_ROOT")
    shutil.copy(SAMPLES / "water" / "boston_8443970.json", "boston")
    for file, _, text in (each for each in blocks if each[0]):
        write(file, text)
    monkeypatch.chdir("boston")
    for line in next(text for _, language, text in blocks if language == "console").splitlines():
        assert run(*shlex.split(line)[1:]).code == 0
    page = next(Path("reports").glob("*.html")).read_text(encoding="utf-8")
    assert "Shoal, 11.40 m" in page and "too shallow for her" in page and "Tobin Memorial Bridge" in page
