"""`grader deliveries`: hold or release what is sent to an LMS or a webhook."""

import typer

from grader.cli.running import DELIVERIES_HELD, Data, opened

app = typer.Typer(help="Hold or release all calls to LMSs and webhooks.", no_args_is_help=True)


@app.command()
def hold(data: Data = None) -> None:
    """Send nothing more to any LMS or webhook. What is due waits, and is not lost."""
    from grader.service import delivery_hold

    with opened(data) as (_, database), database.writing() as db:
        delivery_hold.hold(db)
    typer.echo(DELIVERIES_HELD)


@app.command()
def release(data: Data = None) -> None:
    """Send what has waited, as after a restore. The service may be running."""
    from grader.service import delivery_hold

    with opened(data) as (_, database), database.writing() as db:
        was_held, shown_url = delivery_hold.is_held(db), database.shown_url
        delivery_hold.release(db)
    typer.echo("Deliveries are released." if was_held else f"Deliveries were not held in {shown_url}.")
