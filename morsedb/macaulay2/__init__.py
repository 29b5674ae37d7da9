"""The Macaulay2 package MorseDB: its source, its installation, and the answers to its calls."""
