#ifndef IH_VERSION_H
#define IH_VERSION_H

#define IH_VERSION "0.2.0"
/* Of the files that `fit` writes; it rises only when a reader must tell old from new. */
#define IH_RESULTS_FORMAT 1

#endif
