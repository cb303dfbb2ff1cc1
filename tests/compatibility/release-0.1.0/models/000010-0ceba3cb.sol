Optimal - objective value 0.63000000
      0 v0_x_Delft_Zwolle_sHertogenbosN3                     1                       0
      1 v1_x_Delft_Zwolle_sHertogenbosN3_2_1                 0                       0
      2 v2_x_Zwolle_sHertogenbosN3_Enschede                  1                       0
      3 v3_y_Delft_Zwolle_sHertogenbosN3                     1                       0
      4 v4_y_Delft_Zwolle_sHertogenbosN3_2_1                 0                       0
      5 v5_y_Zwolle_sHertogenbosN3_Enschede                  1                    0.63
