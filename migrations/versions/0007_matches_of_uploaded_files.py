"""Keep each uploaded file's name, and why it has its problem"""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

# A skipped file's content was not stored. The name is what follows the path's last slash.
_FILL = """
    UPDATE uploaded_files SET
        reason = CASE WHEN skipped IS NULL THEN 'earlier-release' ELSE 'not-kept' END,
        name = substr(path, length(rtrim(path, replace(path, '/', ''))) + 1)
"""


def upgrade() -> None:
    for name in ("name", "reason", "suggestion"):
        op.add_column("uploaded_files", sa.Column(name, sa.Text(), nullable=True))
    op.execute(_FILL)
    with op.batch_alter_table("uploaded_files") as batch:
        batch.alter_column("name", existing_type=sa.Text(), nullable=False)
        batch.alter_column("reason", existing_type=sa.Text(), nullable=False)
