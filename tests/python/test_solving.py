"""Callbacks, threads, signals and processes."""

import concurrent.futures
import io
import multiprocessing
import os
import signal
import threading

import pytest

import bough


def test_callbacks_run_on_the_calling_thread_and_can_stop_the_solve(endless):
    threads, objectives = set(), []

    def on_solution(solution):
        threads.add(threading.get_ident())
        objectives.append(solution.objective)

    result = endless.solve(
        threads=2, progress_interval=0.01, on_solution=on_solution, on_progress=lambda now: now.nodes > 2000
    )
    assert result.status == "interrupted" and result.bound <= result.objective
    assert objectives == sorted(objectives, reverse=True) and objectives[-1] == pytest.approx(
        result.objective
    )
    assert threads == {threading.get_ident()}


@pytest.mark.parametrize("callback", ["on_progress", "on_solution", "lazy_constraints", "log"])
def test_an_exception_comes_back_as_it_was_raised(endless, callback):
    raised = LookupError("mine")

    def fail(_):
        raise raised

    with pytest.raises(LookupError) as caught:
        endless.solve(**{callback: fail})
    assert caught.value is raised


def test_lazy_constraints_and_the_pool():
    model = bough.Model()
    x = model.add_variables(5, kind="binary")
    model.maximize([5, 4, 3, 2, 1.5] @ x)

    def no_neighbours(point):
        return [x[k] + x[k + 1] <= 1 for k in range(4) if point[x[k] + x[k + 1]] > 1.5]

    result = model.solve(lazy_constraints=no_neighbours, pool_size=3)
    assert [solution.objective for solution in result.pool] == [9.5, 8, 7]
    assert list(result[x]) == [1, 0, 1, 0, 1]


def test_the_log_goes_to_whatever_sys_stdout_is(short_tree, monkeypatch, capfd, tmp_path):
    cell = io.StringIO()  # as a notebook replaces it
    monkeypatch.setattr("sys.stdout", cell)
    short_tree.solve()
    assert cell.getvalue() == ""
    short_tree.solve(log=True)
    assert "Incumbent" in cell.getvalue() and "optimal" in cell.getvalue()
    short_tree.solve(output_file=tmp_path / "log")
    assert "optimal" in (tmp_path / "log").read_text()
    assert capfd.readouterr() == ("", "")


def test_a_nonconvex_model_warns():
    with pytest.warns(bough.SolverWarning, match="not convex"):
        assert bough.Model.from_arrays([1], upper=3, hessian=[[-2]]).solve().status == "local_optimum"


def test_python_runs_during_a_solve_and_may_edit_the_model(endless, short_tree):
    has_begun, may_end = threading.Event(), threading.Event()

    def on_progress(_):
        has_begun.set()
        return may_end.is_set()

    with concurrent.futures.ThreadPoolExecutor() as pool:
        running = pool.submit(endless.solve, threads=1, progress_interval=0.01, on_progress=on_progress)
        has_begun.wait()
        columns = endless.num_columns
        endless.add_variables(1000)
        assert short_tree.solve().status == "optimal"
        may_end.set()
    assert len(running.result().values) == columns


def test_ctrl_c_raises_with_the_best_solution(endless):
    # The timer's thread can fire only if the solve has let go of the GIL.
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    with pytest.raises(KeyboardInterrupt) as caught:
        endless.solve(time_limit=60)
    assert caught.value.result.status == "interrupted"


def solve_on_two_threads(model):
    result = model.solve(threads=2)
    return result.objective, result.threads


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_child_can_solve_after_a_solve_and_during_one(short_tree, endless):
    def in_children():
        with multiprocessing.get_context("fork").Pool(2) as pool:
            return pool.map_async(solve_on_two_threads, [short_tree] * 2).get(60)

    objective, _ = solve_on_two_threads(short_tree)
    assert in_children() == [(objective, 2)] * 2
    during = []
    endless.solve(threads=2, on_solution=lambda _: during.extend(in_children()) or True)
    assert set(during) == {(objective, 1)}


def test_a_spawned_child_gets_the_model(short_tree):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(bough.Model.solve, [short_tree]).objective == short_tree.solve().objective
