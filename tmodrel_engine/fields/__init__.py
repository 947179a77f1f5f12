"""Global function fields: elements, places, divisors and Riemann-Roch spaces."""
