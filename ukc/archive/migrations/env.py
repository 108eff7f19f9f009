from alembic import context

# The caller holds the writers' lock and the transaction, so a migration happens once and whole.
context.configure(connection=context.config.attributes["connection"], transactional_ddl=True)
context.run_migrations()
