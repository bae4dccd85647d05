/* Joins SQLLIB to OCI; only the types are known. */
#include <oci.h>
#include <sqlcpr.h>
