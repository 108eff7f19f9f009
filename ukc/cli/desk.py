from ukc.cli.options import new_group

app = new_group()
