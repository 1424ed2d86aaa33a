//! Widgets that draw the state and change nothing.
