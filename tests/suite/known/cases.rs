//! The small inputs that once gave wrong answers.
