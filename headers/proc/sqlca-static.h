/* With SQLCA_STORAGE_CLASS static, each file has a status of its own. */
static struct sqlca sqlca;
