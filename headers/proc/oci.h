/* The part of OCI that embedded SQL needs: its types. OCI's functions are not translated. */
#ifndef OCI_ORACLE
#define OCI_ORACLE 1
#include <oratypes.h>

typedef struct OCILobLocator OCILobLocator;
typedef OCILobLocator OCIClobLocator;
typedef OCILobLocator OCIBlobLocator;
typedef OCILobLocator OCIBFileLocator;
typedef struct OCIRowid OCIRowid;
typedef struct OCIEnv OCIEnv;
typedef struct OCIError OCIError;
typedef struct OCIServer OCIServer;
typedef struct OCISession OCISession;
typedef struct OCISvcCtx OCISvcCtx;
typedef struct OCIStmt OCIStmt;
typedef struct OCIBind OCIBind;
typedef struct OCIDefine OCIDefine;
typedef struct OCIParam OCIParam;

#define OCI_DEFAULT 0
#define OCI_SUCCESS 0
#define OCI_SUCCESS_WITH_INFO 1
#define OCI_NEED_DATA 99
#define OCI_NO_DATA 100
#define OCI_ERROR (-1)
#define OCI_INVALID_HANDLE (-2)

#endif
