import typer

from ukc.cli import COMMANDS, build_app


def test_each_command_is_listed_under_the_module_that_has_it():
    def names(*command):
        return list(typer.main.get_command(build_app(*command)).commands)

    assert sorted(names()) == sorted(name for each in COMMANDS.values() for name in each)
    assert all(sorted(names(each[0])) == sorted(each) for each in COMMANDS.values())


def test_a_misspelt_command_is_looked_for_among_them_all(run):
    assert "'audit'" in run("audti").err
