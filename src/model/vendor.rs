//! Vendors, and how their terms turn a month's use into its bill.

use super::{ChangeKind, Origin, Parameters};
use crate::text::canonical;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Vendor {
    pub(crate) name: String,
    /// Of today's use.
    pub(crate) share: f64,
    pub(crate) share_origin: Origin,
    /// Today's. `None` is one for every engineer.
    pub(crate) seats: Option<u64>,
    pub(crate) seat_fee: f64,
    pub(crate) seat_credit: f64,
}

impl Vendor {
    pub(crate) fn new(name: &str) -> Self {
        Self {
            name: name.trim().to_owned(),
            share: 0.0,
            share_origin: Origin::Typed,
            seats: None,
            seat_fee: 0.0,
            seat_credit: 0.0,
        }
    }

    /// Letter case and joints make no other vendor, as they make no other key.
    pub(crate) fn is_named(&self, name: &str) -> bool {
        self.name == name || canonical(&self.name) == canonical(name)
    }

    /// Seats grow with the team, from `today`'s headcount.
    fn seats_each(&self, today: Option<u64>) -> f64 {
        self.seats.zip(today).map_or(1.0, |(seats, today)| seats as f64 / today as f64)
    }
}

/// What one vendor charges a whole team in one month.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pool {
    /// Of the month's use.
    pub(crate) share: f64,
    pub(crate) fees: f64,
    pub(crate) credit: f64,
}

impl Pool {
    /// `used` is this vendor's own use.
    pub(crate) fn bill(self, used: f64) -> f64 {
        self.fees + (used - self.credit).max(0.0)
    }
}

/// All that a month's bill depends on, besides its use.
#[derive(Clone, Debug)]
pub(crate) struct Terms {
    /// The money outside the exports.
    pub(crate) money: f64,
    /// The month's prices over today's.
    pub(crate) price: f64,
    /// Each listed vendor's, and last that of the use which none of them holds.
    pub(crate) pools: Vec<Pool>,
}

impl Terms {
    pub(crate) fn bill(&self, used: f64) -> f64 {
        self.money + self.pools.iter().map(|pool| pool.bill(used * pool.share)).sum::<f64>()
    }

    /// The most use that the credits cover whole, and so that adds nothing to the bill.
    pub(crate) fn free_use(&self) -> f64 {
        self.by_threshold().first().map_or(0.0, |(threshold, _)| *threshold)
    }

    /// The use that runs up this `bill`. `None` if that is no more than the fees.
    pub(crate) fn use_behind(&self, bill: f64) -> Option<f64> {
        let beyond = Some(bill - self.bill(0.0)).filter(|beyond| *beyond > 0.0)?;
        // The bill is convex in the use, so the answer is the least that any run of pools gives.
        let (mut share, mut credit) = (0.0, 0.0);
        let with_each = self.by_threshold().into_iter().map(|(_, pool)| {
            (share, credit) = (share + pool.share, credit + pool.credit);
            (beyond + credit) / share
        });
        with_each.min_by(f64::total_cmp)
    }

    /// The pools that hold any use, each with the total use at which its credit runs out.
    fn by_threshold(&self) -> Vec<(f64, Pool)> {
        let used = self.pools.iter().filter(|pool| pool.share > SHARE_ROUNDING);
        let mut pools: Vec<_> = used.map(|pool| (pool.credit / pool.share, *pool)).collect();
        pools.sort_by(|a, b| a.0.total_cmp(&b.0));
        pools
    }
}

/// Shares that miss 100% by less than this have only been rounded.
pub(crate) const SHARE_ROUNDING: f64 = 1e-4;

impl Parameters {
    /// The share of today's use that no listed vendor holds.
    pub(crate) fn unlisted_share(&self) -> f64 {
        (1.0 - self.year.vendors.iter().map(|vendor| vendor.share).sum::<f64>()).max(0.0)
    }

    /// All the seat fees of a month, for each engineer.
    pub(crate) fn seat_fees(&self) -> f64 {
        let fees = |vendor: &Vendor| vendor.seat_fee * vendor.seats_each(self.current_headcount);
        self.seat_fee + self.year.vendors.iter().map(fees).sum::<f64>()
    }

    /// The terms of the month with this index, for a team of this size.
    pub(crate) fn terms(&self, month: i32, headcount: u64) -> Terms {
        let (year, team) = (&self.year, headcount as f64);
        let pool = |vendor: Option<&Vendor>, share: f64, seats: f64, [fee, credit]: [f64; 2]| {
            let price = |month| year.price_factor(vendor.map(|it| it.name.as_str()), month);
            let share = share * price(month) / price(year.today());
            Pool { share, fees: seats * fee, credit: seats * credit }
        };
        let listed = year.vendors.iter().map(|it| {
            let seats = team * it.seats_each(self.current_headcount);
            pool(Some(it), it.share, seats, [it.seat_fee, it.seat_credit])
        });
        let rest = pool(None, self.unlisted_share(), team, [self.seat_fee, year.seat_credit]);
        let mut pools: Vec<Pool> = listed.chain([rest]).collect();
        let price: f64 = pools.iter().map(|pool| pool.share).sum();
        pools.iter_mut().for_each(|pool| pool.share /= price);
        Terms { money: year.sum(ChangeKind::Money, month), price, pools }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_credit_pays_only_for_its_own_vendor() {
        let pool = |share, fees, credit| Pool { share, fees, credit };
        let pools = vec![pool(0.25, 100.0, 200.0), pool(0.75, 0.0, 30.0), pool(0.0, 10.0, 50.0)];
        let terms = Terms { money: 5.0, price: 1.0, pools };
        assert_eq!((terms.free_use(), terms.use_behind(115.0)), (40.0, None));
        for (used, bill) in [(400.0, 115.0 + 270.0), (1000.0, 115.0 + 50.0 + 720.0)] {
            assert_eq!((terms.bill(used), terms.use_behind(bill)), (bill, Some(used)));
        }
    }
}
