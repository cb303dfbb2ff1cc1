Optimal - objective value 0.70000000
      0 v0_x_Delft_Zwolle_Enschede                          1                       0
      1 v1_x_Delft_Zwolle_sHertogenbosN3                    0                       0
      2 v2_x_sHertogenbosN3_Zwolle_Enschede                 0                       0
      3 v3_x_Zwolle_sHertogenbosN3_Enschede                 0                    0.63
      4 v4_y_Delft_Zwolle_Enschede                          1                     0.7
      5 v5_y_Delft_Zwolle_sHertogenbosN3                    0                       0
      6 v6_y_sHertogenbosN3_Zwolle_Enschede                 0                   0.441
      7 v7_y_Zwolle_sHertogenbosN3_Enschede                 0                       0
