"""What the Dockerfile promises, without a container engine."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pygraphviz
import pytest

from tests.service.classroom import ok
from tests.service.programs import free_port, missing, program
from tests.service.sites import Site

ROOT = Path(__file__).parents[2]
STEPS = re.findall(r"^([A-Z]+) (.*)", (ROOT / "Dockerfile").read_text().replace("\\\n", ""), re.MULTILINE)
PYTHON, DEBIAN = re.fullmatch(r"python:([\d.]+)-slim-(\w+)", STEPS[0][1]).groups()

DFA = "start: even\naccept: odd\neven, a -> odd\nodd, a -> even\neven, b -> even\nodd, b -> odd"

IN_EVERY_DEBIAN = r"lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|z)\.so|ld-linux"
PACKAGES = {
    "libexpat.so.1": "libexpat1",
    "libglib-2.0.so.0": "libglib2.0-0t64",
    "libgobject-2.0.so.0": "libglib2.0-0t64",
    "libX11.so.6": "libx11-6",
    "libXext.so.6": "libxext6",
    "libXrender.so.1": "libxrender1",
}


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the wheel for Linux")
def test_the_image_installs_every_library_that_graphviz_takes_from_the_system():
    folder = Path(pygraphviz.__file__).parent
    own = [*folder.glob("*.so"), *folder.with_suffix(".libs").iterdir()]
    listed = subprocess.check_output([program("readelf"), "--dynamic", *own], text=True)
    needed = set(re.findall(r"\(NEEDED\).*\[(.*)\]", listed)) - {file.name for file in own}
    wanted = {PACKAGES.get(name, name) for name in needed if not re.match(IN_EVERY_DEBIAN, name)}
    assert wanted and wanted <= {word for _, step in STEPS if "apt-get install" in step for word in step.split()}


def test_without_graphviz_a_machine_is_still_laid_out(tmp_path):
    (tmp_path / "pygraphviz.py").write_text("raise ImportError('libX11.so.6: cannot open shared object file')")
    script = (
        "from grader.notation.diagram.placement import layout; from grader.theory.regular.automaton import *;"
        "print(layout(Automaton(('p', 'q'), 'p', frozenset(), (Edge('p', ('a',), 'q'),))))"
    )
    env = os.environ | {"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}"}
    placed = subprocess.check_output([sys.executable, "-c", script], env=env, text=True)
    assert placed == "{'p': (70.0, 70.0), 'q': (250.0, 70.0)}\n"


class MinimalRoot:
    """A minimal Debian with the image's Python, in which the Dockerfile's steps are run one by one.

    The Python is conda-forge's. Its own libraries of X11 are removed, since they would hide a lack. It needs its expat.
    """

    def __init__(self, folder):
        if os.geteuid() != 0:
            missing("an account that may chroot")
        self.folder, self.user, self.workdir = folder, "root", "/"
        self.env = {"PATH": "/usr/local/bin:/usr/sbin:/usr/bin", "PIP_CERT": "/etc/authorities.pem"}
        subprocess.run([program("debootstrap"), "--variant=minbase", DEBIAN, folder], check=True)
        shutil.rmtree(local := folder / "usr/local")
        python = ["--channel", "conda-forge", "--always-copy", "--relocate-prefix", "/usr/local", f"python={PYTHON}"]
        subprocess.run([program("micromamba"), "create", "--yes", "--prefix", local, *python, "pip"], check=True)
        for library in (local / "lib").glob("libX*"):
            library.unlink()
        shutil.copy("/etc/ssl/certs/ca-certificates.crt", folder / "etc/authorities.pem")
        shutil.copy("/etc/hosts", folder / "etc")

    def command(self, words):
        """It gets /proc and /dev/shm, as a container does, in a namespace that ends with it."""
        folder, home = shlex.quote(str(self.folder)), "/root" if self.user == "root" else f"/home/{self.user}"
        mounts = f"mount -t proc proc {folder}/proc && mount -t tmpfs shm {folder}/dev/shm"
        settings = [f"{name}={value}" for name, value in (self.env | {"HOME": home}).items()]
        inside = ["chroot", "--userspec", self.user, self.folder, "env", "-i", "-C", self.workdir, *settings, *words]
        return ["unshare", "--mount", "sh", "-c", f'{mounts} && exec "$@"', "sh", *inside]

    def follow(self, step, rest):
        match step:
            case "ENV":
                self.env |= dict(pair.split("=") for pair in rest.split())
            case "WORKDIR":
                self.workdir = rest
                (self.folder / rest.lstrip("/")).mkdir(exist_ok=True)
            case "USER":
                self.user = rest
            case "COPY":
                self._copy(rest.split()[0])
            case "RUN":
                subprocess.run(self.command(["sh", "-c", rest]), check=True)
            case _:
                assert step in ("FROM", "EXPOSE", "CMD")

    def _copy(self, source):
        let_through = re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE)
        names = let_through if source == "." else [source]
        subprocess.run(["cp", "-r", "--parents", *names, self.folder / self.workdir[1:]], cwd=ROOT, check=True)


def use_the_editor(root, site):
    """Starts the image's command on loopback, and gives the places of a typed machine's states."""
    site.url, port = None, str(free_port())
    words = [{"0.0.0.0": "127.0.0.1", "8000": port}.get(word, word) for word in json.loads(STEPS[-1][1])]
    server = site.start(*root.command([*words, "--demo"]))
    site.url = server.wait_to_print(r"http://127\.0\.0\.1:\d+")[0]
    site.wait_until_ready()
    teacher = site.client((root.folder / "data/demo-teacher.token").read_text().strip())
    work = {"setting": {"alphabet": ["a", "b"]}, "answer": DFA}
    drawing = ok(teacher.post("/courses/demo/workbench/read", json=work))["drawing"]
    assert "<state" in ok(teacher.post("/courses/demo/workbench/export", json=work | {"format": "jff"}))["content"]
    answer = {"answer": "S -> Sab | Sba | bSa | aSb | ε"}
    accepted = ok(teacher.post("/courses/demo/problems/equal-counts/submissions", json=answer), 202)
    assert ok(teacher.get(f"/submissions/{accepted['id']}?wait=60"))["result"]["counterexamples"][0]["word"] == "abbbaa"
    assert server.stop() == 0 and "Traceback" not in server.output, server.output
    return [(state["x"], state["y"]) for state in drawing["states"]]


@pytest.mark.packaging
def test_the_dockerfiles_steps_give_a_working_editor_in_a_minimal_root(tmp_path, request):
    root, site = MinimalRoot(tmp_path / "root"), Site(tmp_path)
    request.addfinalizer(site.close)
    for step in STEPS:
        root.follow(*step)
    by_graphviz = use_the_editor(root, site)

    root.follow("USER", "root")
    root.follow("RUN", f"apt-get purge --yes {' '.join(set(PACKAGES.values()))}")
    root.follow("USER", "grader")
    in_columns = use_the_editor(root, site)
    assert by_graphviz != in_columns and len(set(by_graphviz)) == len(set(in_columns)) == 2
