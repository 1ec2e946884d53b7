package spectral.sketch;

/** The chance with which any relationship, present or future, belongs to a sample. It is fixed at a decode. */
interface SamplingRule {
    /** For a graph too sparse to thin. No change can make it wrong. */
    SamplingRule KEEP_ALL = new SamplingRule() {
        @Override
        public double chance(Entry entry) {
            return 1;
        }

        @Override
        public void noteChange(int low, int high, double weightGained) {}

        @Override
        public boolean hasDrifted() {
            return false;
        }
    };

    /** Depends on the entry's ends and class alone. */
    double chance(Entry entry);

    void noteChange(int low, int high, double weightGained);

    /** Whether the changes noted may have moved the resistances too far from those that the rule was made for. */
    boolean hasDrifted();
}
