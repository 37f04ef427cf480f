namespace Portfolio.Functional;

/// <summary>That an element must fill the slot of this number, from 0.</summary>
internal readonly record struct Seat(int Element, int Slot);
