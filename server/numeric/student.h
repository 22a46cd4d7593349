/* Student's t distribution. */
#ifndef SP_SERVER_NUMERIC_STUDENT_H
#define SP_SERVER_NUMERIC_STUDENT_H

/* The t for which -t..t has the probability `level`, which is above 0 and at most 0.999999. The
 * degrees of freedom are at least about 1, and need not be whole. */
double sp_student_bound(double level, double dof);

#endif
