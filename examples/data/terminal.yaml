# A terminal profile, for --terminal. Keys that are left out keep qcyt's defaults.
max_step: 2                  # no deck stack is dug more than two tiers below a neighbour
twin_limit_t: 50             # for --twin-lift
trucks: 4                    # for each crane

# Uncomment to say where and when each crane begins, from the bow.
# cranes:
#   - {bay: 2}
#   - {bay: 10, ready_s: 600}
