#if VMS_VERSION >
int vms;
#endif
