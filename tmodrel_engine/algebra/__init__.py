"""F_q, polynomials, twisted polynomials, matrices over F_q[t], and expressions."""
