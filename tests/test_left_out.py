import pytest

WAYS_TO_SKIP = {
    "call": "def test_it(): pytest.skip('needs a crane: hire one')",
    "mark": "@pytest.mark.skipif(True, reason='needs a crane: hire one')\ndef test_it(): pass",
    "module": "pytest.importorskip('crane', reason='needs a crane: hire one')",
}


@pytest.fixture
def run_tests(pytester, monkeypatch):
    def run(source, ci):
        monkeypatch.setenv("CI", "true" if ci else "")
        pytester.makepyfile(test_one=f"import pytest\n{source}", test_two="def test_it(): pass")
        return pytester.runpytest("-p", "tests.left_out", "-p", "no:benchmark")

    return run


@pytest.mark.parametrize("way", WAYS_TO_SKIP)
def test_the_last_line_says_what_was_left_out(run_tests, way):
    result = run_tests(WAYS_TO_SKIP[way], ci=False)
    assert result.ret == 0
    assert result.outlines[-1] == "Tests left out: 1 (needs a crane: hire one)."


@pytest.mark.parametrize("way", WAYS_TO_SKIP)
def test_a_skip_fails_in_ci(run_tests, way):
    result = run_tests(WAYS_TO_SKIP[way], ci=True)
    assert result.ret != 0
    assert "CI may not skip a test: needs a crane" in result.stdout.str()


def test_ci_may_leave_out_what_its_processor_cannot_run(run_tests):
    result = run_tests("def test_it(): pytest.skip('this processor has no avx512')", ci=True)
    assert result.ret == 0
    assert "avx512" in result.outlines[-1]
