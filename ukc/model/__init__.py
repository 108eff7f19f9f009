"""What a transit is: ship, legs, tides and policies, validated and in SI units."""
