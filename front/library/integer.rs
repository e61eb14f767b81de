// The integer types. `Magnitude` is the unsigned type of the same width, and `Offset` the signed one.

impl<N: Integer> N {
    fn abs_diff(self, other: N) -> Magnitude;
    fn wrapping_add(self, other: N) -> N;
    fn wrapping_sub(self, other: N) -> N;
    fn wrapping_mul(self, other: N) -> N;
    fn saturating_add(self, other: N) -> N;
    fn saturating_sub(self, other: N) -> N;
    fn saturating_mul(self, other: N) -> N;
    fn checked_add(self, other: N) -> Option<N>;
    fn checked_sub(self, other: N) -> Option<N>;
    fn checked_mul(self, other: N) -> Option<N>;

    fn max_value() -> N { N::MAX }
    fn min_value() -> N { N::MIN }
    fn wrapping_neg(self) -> N { (-self) as N }
    fn overflowing_add(self, other: N) -> (N, bool) { (self.wrapping_add(other), self.checked_add(other).is_none()) }
    fn overflowing_sub(self, other: N) -> (N, bool) { (self.wrapping_sub(other), self.checked_sub(other).is_none()) }
    fn overflowing_mul(self, other: N) -> (N, bool) { (self.wrapping_mul(other), self.checked_mul(other).is_none()) }
    fn checked_div(self, other: N) -> Option<N> {
        if other != 0 && self / other <= N::MAX { Some(self / other) } else { None }
    }
    fn checked_rem(self, other: N) -> Option<N> {
        if self.checked_div(other).is_some() { Some(self % other) } else { None }
    }

    #[panics_unless(fits(self.pow(exponent), self), Overflow)]
    fn pow(self, exponent: u32) -> N;

    fn checked_pow(self, exponent: u32) -> Option<N> {
        if fits(self.pow(exponent), self) { Some(self.pow(exponent)) } else { None }
    }

    #[panics_unless(0 < self)]
    fn ilog2(self) -> u32 { highest(self) }

    fn checked_ilog2(self) -> Option<u32> { if 0 < self { Some(highest(self)) } else { None } }
    fn count_zeros(self) -> u32 { N::BITS - self.count_ones() }
    fn leading_zeros(self) -> u32 {
        if self < 0 { 0 } else if self == 0 { N::BITS } else { N::BITS - 1 - highest(self) }
    }
    fn trailing_zeros(self) -> u32 { if self == 0 { N::BITS } else { lowest(self) } }
    fn leading_ones(self) -> u32 { (!self).leading_zeros() }
    fn trailing_ones(self) -> u32 { (!self).trailing_zeros() }
    fn wrapping_shl(self, by: u32) -> N { (self << (by % N::BITS)) as N }
    fn wrapping_shr(self, by: u32) -> N { self >> (by % N::BITS) }
    fn checked_shl(self, by: u32) -> Option<N> { if by < N::BITS { Some((self << by) as N) } else { None } }
    fn checked_shr(self, by: u32) -> Option<N> { if by < N::BITS { Some(self >> by) } else { None } }

    fn rotate_left(self, by: u32) -> N {
        (((self as Magnitude) << (by % N::BITS)) | ((self as Magnitude) >> (N::BITS - by % N::BITS))) as N
    }

    fn rotate_right(self, by: u32) -> N { self.rotate_left(N::BITS - by % N::BITS) }
}

impl<N: Unsigned> N {
    #[panics_unless(other != 0, DivisionByZero)]
    fn div_euclid(self, other: N) -> N { quotient(self, other) }

    #[panics_unless(other != 0, DivisionByZero)]
    fn rem_euclid(self, other: N) -> N { remainder(self, other) }

    #[panics_unless(other != 0, DivisionByZero)]
    fn div_ceil(self, other: N) -> N { quotient(self + other - 1, other) }

    fn wrapping_add_signed(self, other: Offset) -> N { self.wrapping_add(other) }
    fn saturating_add_signed(self, other: Offset) -> N { self.saturating_add(other) }
    fn checked_add_signed(self, other: Offset) -> Option<N> { self.checked_add(other) }
    fn is_multiple_of(self, other: N) -> bool { if other == 0 { self == 0 } else { remainder(self, other) == 0 } }
    fn midpoint(self, other: N) -> N { quotient(self + other, 2) }
    fn count_ones(self) -> u32 { ones(self) }
    fn is_power_of_two(self) -> bool { 0 < self && self == 1 << highest(self) }

    #[panics_unless(self <= 1 || fits(2 << highest(self - 1), self), Overflow)]
    fn next_power_of_two(self) -> N { if self <= 1 { 1 } else { 2 << highest(self - 1) } }

    #[with(root: N)]
    #[ensures(root * root <= self && self < (root + 1) * (root + 1))]
    fn isqrt(self) -> N { root }
}

impl<N: Signed> N {
    #[panics_unless(other != 0, DivisionByZero)]
    #[panics_unless(!(self == N::MIN && other == -1), Overflow)]
    fn div_euclid(self, other: N) -> N { quotient(self, other) }

    #[panics_unless(other != 0, DivisionByZero)]
    #[panics_unless(!(self == N::MIN && other == -1), Overflow)]
    fn rem_euclid(self, other: N) -> N { remainder(self, other) }

    #[panics_unless(fits(self.abs(), self), Overflow)]
    fn abs(self) -> N;

    fn unsigned_abs(self) -> Magnitude { self.abs() }
    fn signum(self) -> N { if self < 0 { -1 } else if self == 0 { 0 } else { 1 } }
    fn is_negative(self) -> bool { self < 0 }
    fn is_positive(self) -> bool { 0 < self }
    fn count_ones(self) -> u32 { ones(self as Magnitude) }
}
