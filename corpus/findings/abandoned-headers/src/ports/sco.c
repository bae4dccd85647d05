#include "sco.h"
