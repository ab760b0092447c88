import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack
from importlib.resources import files

import pytest

from naejin.kernel import InputError, Workers, evaluate, screen
from naejin.plugins.parallel import run_tasks
from naejin.plugins.screening import job

DEMOS = files("naejin.cli") / "demos"
SERIAL = Workers(1)


@pytest.fixture
def stock(tmp_path):
    """Two projects, a bare model, a cut-off model and a project whose model is gone."""
    root = tmp_path / "관내 건물"
    for name in ("school", "masonry"):
        (root / name).mkdir(parents=True)
        for path in (DEMOS / name).iterdir():
            if path.name == f"{name}.toml" or not path.name.endswith(".toml"):
                shutil.copy(str(path), root / name)
    model = (root / "masonry" / "masonry.mgt").read_bytes()
    (root / "bare.MGT").write_bytes(model)
    (root / "cut.mgt").write_bytes(model[:900])
    (root / "lost.toml").write_text('format = 1\n[building]\nmodel = "gone.ifc"\n')
    return root


def test_a_folder_is_ranked_as_evaluate_would_judge_it(stock, tmp_path):
    found = {entry["source"]: entry for entry in screen(stock, tmp_path / "out", workers=SERIAL)}
    assert [entry["rank"] for entry in found.values()] == [1, 2, 3, None, None]
    alone = evaluate(stock / "school" / "school.toml", procedures=["preliminary"])
    worst = max(check.ratio for check in alone.checks if check.check == "storey-dcr")
    assert found["school/school.toml"]["ratio"] == pytest.approx(worst)
    assert "1970 assumed" in found["bare.MGT"]["notes"][0]
    assert f"{stock / 'cut.mgt'}, line" in found["cut.mgt"]["notes"][0]
    assert "no such file" in found["lost.toml"]["notes"][0]


def test_a_stopped_run_goes_on_and_a_changed_building_is_done_again(stock, tmp_path, monkeypatch):
    done, really = [], job.screen_parcel
    monkeypatch.setattr(job, "screen_parcel", lambda p: done.append(p.entry.source) or really(p))

    def stop(*progress):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        screen(stock, tmp_path / "out", workers=SERIAL, progress=stop)
    first = screen(stock, tmp_path / "out", workers=SERIAL)
    assert done == ["masonry/masonry.toml", "school/school.toml", "bare.MGT", "cut.mgt"]
    done.clear()
    with (stock / "school" / "school.mgt").open("ab") as model:
        model.write(b"; checked\r\n")
    assert screen(stock, tmp_path / "out", workers=SERIAL) == first
    assert done == ["school/school.toml", "cut.mgt"]


def test_local_processes_give_the_serial_results(stock, tmp_path):
    assert screen(stock, tmp_path / "a", workers=Workers(2)) == screen(
        stock, tmp_path / "b", workers=SERIAL
    )


def test_a_task_that_kills_its_worker_stops_no_other():
    tasks = ["1", "2", "__import__('os')._exit(1)", "4", "5", "6"]
    found = dict(run_tasks(eval, tasks, Workers(2), crashed=lambda index: "crashed"))
    assert found == {0: 1, 1: 2, 2: "crashed", 3: 4, 4: 5, 5: 6}


def test_nothing_listens_or_connects_unless_asked(stock, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(socket.socket, "__init__", lambda *arguments, **_: opened.append(arguments))
    assert len(screen(stock, tmp_path / "out", workers=SERIAL)) == 5
    assert opened == []


def test_an_empty_folder_is_refused(tmp_path):
    with pytest.raises(InputError, match="holds no building"):
        screen(tmp_path, tmp_path / "out")


def test_a_cluster_that_loses_a_worker_gives_the_serial_results(stock, tmp_path):
    distributed = pytest.importorskip("distributed")
    for number in range(8):
        shutil.copy(stock / "bare.MGT", stock / f"house {number}.mgt")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address = f"tcp://127.0.0.1:{port}"
    (tmp_path / "elsewhere").mkdir()
    with ExitStack() as running:

        def start(*arguments):
            process = subprocess.Popen(
                [
                    sys.executable,
                    "-m",
                    "dask",
                    *arguments,
                    "--host",
                    "127.0.0.1",
                    "--no-dashboard",
                    "--dashboard-address",
                    "127.0.0.1:0",
                ],
                cwd=tmp_path / "elsewhere",
                stderr=subprocess.DEVNULL,
            )
            running.callback(process.wait)
            running.callback(process.kill)
            return process

        start("scheduler", "--port", str(port))
        workers = [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        with distributed.Client(address, timeout=90, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=90)

        def stop_one(task, done, total):
            if done == 4:
                workers[0].kill()

        found = screen(stock, tmp_path / "a", workers=Workers(scheduler=address), progress=stop_one)
        assert workers[0].poll() is not None
    assert found == screen(stock, tmp_path / "b", workers=SERIAL)
