"""Problems: reading them from files, checking them, and answering one."""
