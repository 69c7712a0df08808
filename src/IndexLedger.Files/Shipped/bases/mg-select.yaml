# What turns a MarketGrader core index into its Select 50. Borrowed with `use`.
select:
  - rank: {by: company_cap}
  - top: {count: 50}
