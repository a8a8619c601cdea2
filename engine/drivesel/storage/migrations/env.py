"""Runs the migrations for Alembic, in the transaction that `schema.migrate` hands over."""

from alembic import context

from drivesel.storage.schema import VERSION_TABLE

# Tools that import every module reach this file with no migration running.
if hasattr(context, "config"):
    context.configure(
        connection=context.config.attributes["connection"],
        version_table=VERSION_TABLE,
        transactional_ddl=True,
    )
    context.run_migrations()
