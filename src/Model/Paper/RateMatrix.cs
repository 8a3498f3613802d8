using MathNet.Numerics.LinearAlgebra;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>The reversible generator Q(k,l) = a(k,l) π(l), scaled to one expected change per unit of length.</summary>
internal sealed class RateMatrix
{
    /// <summary>No transition is quite impossible, so that every pattern has a finite likelihood.</summary>
    public const double SmallestProbability = 1e-35;

    private readonly PerState equilibrium;
    private readonly Exchangeabilities exchangeabilities;
    private readonly double unscaledRate;
    private readonly PerState eigenvalues;
    private readonly StateMatrix eigenvectors;
    private readonly StateMatrix inverseEigenvectors;

    public RateMatrix(PerState equilibrium, Exchangeabilities exchangeabilities)
    {
        this.equilibrium = equilibrium;
        this.exchangeabilities = exchangeabilities;
        unscaledRate = PerState.From(state => equilibrium[state] * Outflow(state)).Sum();
        var generator = StateMatrix.From((from, to) =>
            (from == to ? -Outflow(from) : Exchange(from, to) * equilibrium[to]) / unscaledRate);
        Generator = generator;

        // Reversibility makes √π Q / √π symmetric, so its eigenvectors are real and orthogonal.
        var root = PerState.From(state => Math.Sqrt(equilibrium[state]));
        var symmetric = Matrix<double>.Build.Dense(States.Count, States.Count, (row, column) =>
            row == column ? generator[row][row] : Exchange(row, column) * root[row] * root[column] / unscaledRate);
        var decomposition = symmetric.Evd(Symmetricity.Symmetric);
        eigenvalues = PerState.From(index => Math.Min(0, decomposition.EigenValues[index].Real));
        var vectors = decomposition.EigenVectors;
        eigenvectors = StateMatrix.From((state, index) => vectors[state, index] / root[state]);
        inverseEigenvectors = StateMatrix.From((index, state) => vectors[state, index] * root[state]);
    }

    public StateMatrix Generator { get; }

    /// <summary>expm(Q·length), computed as I + expm1 so that short branches keep their precision.</summary>
    public StateMatrix Transitions(double length)
    {
        var decay = PerState.From(index => ExpMinusOne(eigenvalues[index] * length));
        var decayed = StateMatrix.From((state, index) => eigenvectors[state][index] * decay[index]);
        var change = decayed * inverseEigenvectors;
        return StateMatrix.From((from, to) => Math.Max(SmallestProbability, change[from][to] + (from == to ? 1 : 0)));
    }

    /// <summary>Turns a gradient in the entries of <see cref="Transitions"/> into one in the entries of Q.</summary>
    public StateMatrix GradientInGenerator(StateMatrix inTransitions, double length)
    {
        var left = eigenvectors.Transposed();
        var right = inverseEigenvectors.Transposed();
        var rotated = left * inTransitions * right;
        var weighted = StateMatrix.From((row, column) =>
            rotated[row][column] * DividedDifference(eigenvalues[row], eigenvalues[column], length));
        return right * weighted * left;
    }

    /// <summary>Turns a gradient in the entries of Q into one in π and a, each entry taken as free.</summary>
    public (PerState Equilibrium, Exchangeabilities Exchangeabilities) GradientInParameters(StateMatrix inGenerator)
    {
        var inEquilibrium = new double[States.Count];
        var inExchange = new double[States.Count];
        var inRate = -inGenerator.Dot(Generator) / unscaledRate;
        for (var from = 0; from < States.Count; from++)
        {
            inEquilibrium[from] += inRate * Outflow(from);
            for (var to = 0; to < States.Count; to++)
            {
                if (to != from)
                {
                    // The flow a(k,l) π(l) enters its own entry, the diagonal and the scaling.
                    var inEntries = (inGenerator[from][to] - inGenerator[from][from]) / unscaledRate;
                    var inFlow = inEntries + (inRate * equilibrium[from]);
                    inEquilibrium[to] += inFlow * Exchange(from, to);
                    inExchange[Exchangeabilities.PairOf(from, to)] += inFlow * equilibrium[to];
                }
            }
        }

        return (PerState.From(state => inEquilibrium[state]), new(inExchange[0], inExchange[1], inExchange[2]));
    }

    // (exp(a t) - exp(b t)) / (a - b), which tends to t exp(a t) as b nears a.
    private static double DividedDifference(double a, double b, double length)
    {
        var spread = Math.Abs(a - b);
        return Math.Exp(Math.Max(a, b) * length) * (spread == 0 ? length : -ExpMinusOne(-spread * length) / spread);
    }

    // Kahan's form, for x ≤ 0. The library's series is good to only eight digits, too few for the optimiser.
    private static double ExpMinusOne(double x)
    {
        var power = Math.Exp(x);
        if (power == 1)
        {
            return x;
        }

        return power < 0.5 ? power - 1 : (power - 1) * x / Math.Log(power);
    }

    private double Exchange(int from, int to) =>
        from == to ? 0 : exchangeabilities.OfPair(Exchangeabilities.PairOf(from, to));

    private double Outflow(int from) => PerState.From(to => Exchange(from, to) * equilibrium[to]).Sum();
}
