"""Keep the comments of problems"""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("import_items", sa.Column("toml", sa.Text(), nullable=True))
    op.add_column("problem_versions", sa.Column("toml", sa.Text(), nullable=True))
