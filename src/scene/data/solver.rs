//! The `[solver]` table.

use crate::scene::declare::{between, table, within, words};

const FRACTION: &str = "it is a fraction: 0.001 means 0.1 %";

table! {
    pub(crate) struct Solver: Default {
        /// The pressure solver.
        method: Method = Method::Dfsph;
        /// The mean compression allowed, as a fraction of the rest density.
        density_error: f64 = 0.0005, within(1e-9..=1.0, FRACTION);
        /// The mean compression that the velocities may cause in one step, as a fraction of the rest density.
        divergence_error: f64 = 0.001, within(1e-9..=1.0, FRACTION);
        /// The fewest iterations of the density solve. It cannot be above `max_iterations`.
        min_iterations: u32 = 2, between(0.0, 1e5);
        /// The most iterations of each pressure solve.
        max_iterations: u32 = 100, within(1.0..=1e5, "the default is 100");
        /// How many spacings the fastest particle may move in a step, but for what `max_cfl` allows.
        cfl: f64 = 0.4, within(1e-9..=1e9, "it is how many spacings a particle may move in a step");
        /// How many spacings a few fast drops may move in a step, while the bulk keeps to `cfl`. By default it is
        /// 0.8, or 0 if `cfl` has been lowered. It counts only under DFSPH, and without emitters.
        max_cfl: Option<f64> = None, within(0.0..=0.8, "it is in spacings, and 0 holds every particle to `cfl`");
        /// The longest step, in s. The limits of stability apply by themselves.
        max_time_step: Option<f64> = None, within(1e-12..=1e9, "it is in seconds; leave it out for no bound");
        /// WCSPH's speed of sound, in m/s. By default it follows from the scene.
        sound_speed: Option<f64> = None,
            within(1e-6..=1e7, "it is in m/s; leave it out for one that suits the scene");
        /// The exponent of Tait's equation of state, in WCSPH.
        exponent: f64 = 7.0, within(1.0..=10.0, "water has 7");
        /// WCSPH's factor on pressures below zero (Onderik et al. 2011, equation 5).
        negative_pressure: f64 = 0.0, within(0.0..=1.0, "it is a factor, such as 0.001");
        /// The smoothing kernel.
        kernel: Kernel = Kernel::Cubic;
        /// The kernel gradient in the pressure force. With `plain`, waves are too fast and die sooner. The kernel
        /// `mueller` and the pairwise models of surface tension always have the plain one.
        gradient: Gradient = Gradient::Consistent;
        /// The kernel's radius, in spacings.
        support: f64 = 2.0, within(2.0..=3.0, "it is the kernel's radius, in spacings");
        /// How the viscous term is integrated.
        viscosity: Integration = Integration::Auto;
        /// The force that the implicit viscosity solve may leave unbalanced, as a fraction of those that act.
        viscosity_error: f64 = 0.01, within(1e-6..=1.0, FRACTION);
        /// The most iterations of the implicit viscosity solve.
        max_viscosity_iterations: u32 = 300, within(1.0..=1e5, "the default is 300");
        /// The least viscosity, which damps the particles' noise, in units of `spacing * sqrt(g * spacing)`.
        artificial_viscosity: f64 = 0.1, within(0.0..=1e3, "0 turns it off");
        /// The share by which a step moves each velocity towards the mean of its neighbours'.
        xsph: f64 = 0.0, within(0.0..=1.0, "it is a share, such as 0.05, and 0 turns it off");
        /// How particles are put in the order of their cells. All ways give the same result.
        sort: Sort = Sort::Counting;
    }
}

words! {
    /// The pressure solver. WGSL twin: `common/parameters.wesl`.
    pub(crate) enum Method {
        Dfsph = "dfsph",
        Iisph = "iisph",
        Pcisph = "pcisph",
        Wcsph = "wcsph",
    }
}

words! {
    pub(crate) enum Kernel {
        Cubic = "cubic",
        Wendland = "wendland",
        /// Poly6 for densities, and the spiky kernel for forces (Mueller et al. 2003).
        Mueller = "mueller",
    }
}

words! {
    pub(crate) enum Gradient {
        /// Corrected for how unevenly the neighbours lie (Bonet and Lok 1999).
        Consistent = "consistent",
        Plain = "plain",
    }
}

words! {
    pub(crate) enum Integration {
        /// Implicit where the explicit term would shorten the step, or a wall has no slip.
        Auto = "auto",
        Explicit = "explicit",
        Implicit = "implicit",
    }
}

words! {
    pub(crate) enum Sort {
        Counting = "counting",
        Coherent = "coherent",
        Radix = "radix",
    }
}
